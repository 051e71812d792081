/* The general options that are a flag or a number. A row, beside those of its group, makes one. */
#ifndef SWG_SWITCHES_H
#define SWG_SWITCHES_H

/* What follows from a setting. swg_invalidate acts on the first three flags when the setting
 * changes. The next two say which saved results can be added only if they agree on it. */
enum {
    SWG_NO_EFFECT = 0,
    SWG_STALE_PLANS = 1,
    SWG_STALE_RATES = 2,
    SWG_STALE_BINS = 4,
    SWG_DEFINES_BINS = 8,
    SWG_DEFINES_EVENTS = 16,

    SWG_STALE_ALL = SWG_STALE_PLANS | SWG_STALE_RATES | SWG_STALE_BINS,
    SWG_DEFINES_ALL = SWG_DEFINES_BINS | SWG_DEFINES_EVENTS,
    SWG_CHANGES_EVENTS = SWG_STALE_BINS | SWG_DEFINES_ALL /* as a repair of the input does */
};

/* X(identifier, group, name, type, default, effects, help) */
/* clang-format off */
#define SWG_SWITCH_TABLE(X) \
    X(CALC_PROCESSES, "Hammer", "CalcProcesses", FLAG, 1, SWG_DEFINES_ALL, \
      "compute the weights of events") \
    X(CALC_HISTOGRAMS, "Hammer", "CalcHistograms", FLAG, 1, SWG_DEFINES_BINS, "fill histograms") \
    X(GENERAL_WEIGHTS, "Hammer", "CalcGeneralWeights", FLAG, 1, SWG_NO_EFFECT, \
      "provide weights without specialization") \
    X(SAVE_GENERAL_WEIGHTS, "Hammer", "SaveGeneralWeights", FLAG, 1, SWG_NO_EFFECT, \
      "put them in saved events, if they are provided") \
    X(GENERAL_RATES, "Hammer", "GeneralRates", FLAG, 1, SWG_NO_EFFECT, \
      "provide rates without specialization") \
    X(KEEP_ERRORS, "Histos", "KeepErrors", FLAG, 0, SWG_NO_EFFECT, \
      "keep the sums of squared weights in all histograms") \
    X(CALC_AMPLITUDES, "ProcessCalc", "Amplitudes", FLAG, 1, SWG_DEFINES_ALL, \
      "needed for weights") \
    X(CALC_SQUARES, "ProcessCalc", "SquaredAmplitudes", FLAG, 1, SWG_DEFINES_ALL, \
      "needed for weights") \
    X(CALC_FORM_FACTORS, "ProcessCalc", "FormFactors", FLAG, 1, SWG_DEFINES_ALL, \
      "needed for weights") \
    X(CALC_WEIGHTS, "ProcessCalc", "Weights", FLAG, 1, SWG_DEFINES_ALL, "needed for weights") \
    X(CALC_RATES, "ProcessCalc", "Rates", FLAG, 1, SWG_STALE_PLANS | SWG_DEFINES_ALL, \
      "compute the rates of each new vertex") \
    X(CHECK_FOR_NANS, "ProcessCalc", "CheckForNaNs", FLAG, 0, SWG_NO_EFFECT, \
      "Hammer's interfaces throw for a failed event; Swage always checks") \
    X(WRITE_AMPLITUDES, "ProcessWrite", "Amplitudes", FLAG, 1, SWG_NO_EFFECT, "has no effect") \
    X(WRITE_SQUARES, "ProcessWrite", "SquaredAmplitudes", FLAG, 1, SWG_NO_EFFECT, \
      "has no effect") \
    X(WRITE_FORM_FACTORS, "ProcessWrite", "FormFactors", FLAG, 1, SWG_NO_EFFECT, "has no effect") \
    X(NORMALIZE, "Swage", "Normalize", FLAG, 0, SWG_STALE_PLANS | SWG_DEFINES_BINS, \
      "multiply each weight by the old over the new rates of its vertices") \
    X(DENOMINATOR_WEIGHTS, "Swage", "DenominatorWeights", FLAG, 0, \
      SWG_STALE_PLANS | SWG_DEFINES_ALL, "provide weights for the scheme Denominator too") \
    X(EXTRA_AMPLITUDES, "Swage", "ExtraAmplitudes", FLAG, 1, \
      SWG_STALE_PLANS | SWG_CHANGES_EVENTS, "use the amplitudes that Hammer lacks") \
    X(BYSTANDERS, "Swage", "Bystanders", FLAG, 0, SWG_STALE_PLANS, \
      "without Include, accept a b decay even if only its descendants have amplitudes") \
    X(FILL_UNMATCHED, "Swage", "FillUnmatched", FLAG, 0, SWG_STALE_BINS | SWG_DEFINES_BINS, \
      "an event with no accepted process fills histograms with its base weight") \
    X(PARTIAL_SCHEMES, "Swage", "PartialSchemes", FLAG, 0, SWG_STALE_PLANS, \
      "a scheme that lacks a transition loses the event, and the other schemes keep it") \
    X(LENIENT, "Swage", "Lenient", FLAG, 0, SWG_NO_EFFECT, \
      "log an unknown name or a wrong shape, and go on") \
    X(CHECK_UNITS, "Swage", "CheckUnits", FLAG, 1, SWG_NO_EFFECT, \
      "stop if masses are a factor 1000 from the declared unit") \
    X(MAX_IMBALANCE, "Swage", "MaxImbalance", REAL, 0.05, SWG_STALE_PLANS | SWG_CHANGES_EVENTS, \
      "fail an event if a vertex misses this much of its parent's momentum; 0: never") \
    X(ENERGY_FROM_MASS, "Repairs", "EnergyFromMass", FLAG, 1, SWG_CHANGES_EVENTS, \
      "take energies from a mass column that agrees with them within rounding") \
    X(TABLE_MASSES, "Repairs", "TableMasses", FLAG, 1, SWG_CHANGES_EVENTS, \
      "where a table lacks masses or has rounded them, give particles their known ones") \
    X(NEGATIVE_MASSES, "Repairs", "NegativeMasses", FLAG, 1, SWG_CHANGES_EVENTS, \
      "in a table, raise an energy that is slightly below its momentum") \
    X(SOFT_PHOTONS, "Repairs", "SoftPhotons", FLAG, 1, SWG_CHANGES_EVENTS, \
      "in a table, drop photons of zero or negligible momentum") \
    X(REPEATED_PHOTONS, "Repairs", "RepeatedPhotons", FLAG, 1, SWG_CHANGES_EVENTS, \
      "in a table, drop a photon of the arrays that is also among the particles") \
    X(MIXED_HEAD, "Repairs", "MixedHead", FLAG, 1, SWG_CHANGES_EVENTS, \
      "give a B0 or Bs that has mixed the flavour that its lepton shows") \
    X(OTHER_CODES, "Repairs", "OtherCodes", FLAG, 1, SWG_CHANGES_EVENTS, \
      "replace a generator's own code for a particle by the usual one") \
    X(W_BOSONS, "Repairs", "WBosons", FLAG, 1, SWG_CHANGES_EVENTS, \
      "let the daughters of a W join the decay that made it") \
    X(RADIATED_PAIRS, "Repairs", "RadiatedPairs", FLAG, 1, SWG_CHANGES_EVENTS, \
      "treat a radiated pair of leptons as one photon") \
    X(RESONANCES, "Repairs", "Resonances", FLAG, 1, SWG_CHANGES_EVENTS, \
      "skip light resonances, as in tau -> a1 nu, if the decay then has an amplitude") \
    X(INTERACTIONS, "Repairs", "Interactions", FLAG, 1, SWG_CHANGES_EVENTS, \
      "leave out what is below a particle with the status 1") \
    X(LOOPS, "Repairs", "Loops", FLAG, 1, SWG_CHANGES_EVENTS, \
      "allow a loop through vertices with several incoming particles") \
    X(NOMINAL_WEIGHT, "Repairs", "NominalWeight", FLAG, 1, SWG_CHANGES_EVENTS, \
      "of several named weights, take the nominal one for the base weight, and not the first") \
    X(LOST_PHOTONS, "Repairs", "LostPhotons", FLAG, 1, SWG_CHANGES_EVENTS, \
      "where Columns has LostPhotons, take what a decay lacks in momentum for a photon") \
    X(PRUNED_DECAYS, "Repairs", "PrunedDecays", FLAG, 1, SWG_CHANGES_EVENTS, \
      "in a table's Record, take a particle that has lost daughters for undecayed") \
    X(ROUNDED_MOMENTA, "Repairs", "RoundedMomenta", FLAG, 1, SWG_CHANGES_EVENTS, \
      "move momenta of a few bits within their rounding, so that the decays balance")
/* clang-format on */

enum swg_switch {
#define SWG_SWITCH_(identifier, ...) SWG_##identifier,
    SWG_SWITCH_TABLE(SWG_SWITCH_)
#undef SWG_SWITCH_
        SWG_SWITCHES
};

#endif
