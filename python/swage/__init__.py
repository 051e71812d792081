"""Swage reweights simulated semileptonic b-hadron decays."""
