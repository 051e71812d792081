"""Specializations of Wilson coefficients and of form-factor shifts."""

from __future__ import annotations

from collections.abc import Sequence

from ._calls import c_text, c_texts, ffi, lib, logged, logger
from ._errors import Error
from ._parameters import Numbers, Parameters, Values, split
from ._session import Names, counted

_VERSION_1 = "HammerV1"


class Specializations(Parameters):
    def __init__(self) -> None:
        super().__init__()
        self._fixed_in_weights: dict[str, Numbers] = {}
        self._fixed_in_histograms: dict[tuple[str, str], Numbers] = {}

    def createWCSpecialization(self, name: str, space: str,
                               coordinates: Names | None = None) -> None:
        logged(lib.swage_add_specialization(self._run, c_text(name), c_text(space),
                                            *counted(() if coordinates is None else coordinates)))

    def setWCSpecializationOrigin(self, name: str, space: str, values: Values) -> None:
        if f"{space}@{name}" not in self._names(lib.SWAGE_LIST_PARAMETER_GROUPS):
            raise Error(f"'{space}' has no specialization '{name}'")
        self._set_vector(name, space, None, *split(values))

    def setWCSpecializationCoord(self, name: str, space: str, coordinate: str,
                                 values: Values) -> None:
        self._set_vector(name, space, coordinate, *split(values))

    def setWCSpecializationBasis(self, name: str, space: str, basis: Sequence[Values]) -> None:
        known = self._names(lib.SWAGE_LIST_PARAMETERS, f"{space}@{name}")
        if len(basis) != len(known):
            return logger.error(f"{space}@{name} has {len(known)} coordinates, not {len(basis)}")
        for coordinate, values in zip(known, basis):
            self.setWCSpecializationCoord(name, space, coordinate, values)

    def removeWCSpecialization(self, name: str, remove_existing_data: bool = False) -> None:
        logged(lib.swage_remove_specialization(self._run, c_text(name), remove_existing_data))

    def removeAllWCSpecializations(self, remove_existing_data: bool = False) -> None:
        logged(lib.swage_remove_specialization(self._run, ffi.NULL, remove_existing_data))
        self._fixed_in_weights.clear()
        self._fixed_in_histograms.clear()

    def applyWCSpecializationInWeights(self, name: str) -> None:
        logged(lib.swage_specialize_weights(self._run, c_text(name), True))

    def removeWCSpecializationInWeights(self, name: str) -> None:
        logged(lib.swage_specialize_weights(self._run, c_text(name), False))

    def applyWCSpecializationInHistogram(self, histogram: str, name: str) -> None:
        logged(lib.swage_specialize_histogram(self._run, c_text(histogram), c_text(name), True))

    def applyWCSpecializationInAllHistograms(self, name: str) -> None:
        logged(lib.swage_specialize_histogram(self._run, ffi.NULL, c_text(name), True))

    def removeWCSpecializationInHistogram(self, histogram: str, name: str) -> None:
        logged(lib.swage_specialize_histogram(self._run, c_text(histogram), c_text(name), False))

    def availableWCSpecializationIds(self) -> set[str]:
        return set(self._names(lib.SWAGE_LIST_SPECIALIZATIONS))

    def appliedWCSpecializationsInWeights(self) -> set[str]:
        return set(self._names(lib.SWAGE_LIST_WEIGHT_SPECIALIZATIONS))

    def appliedWCSpecializationsInHistogram(self, histogram: str) -> set[str]:
        return set(self._names(lib.SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, histogram))

    def saveEventGeneralWeights(self, value: bool = True) -> None:
        self._set_flag("Hammer", "SaveGeneralWeights", value)
        if value:
            self._set_flag("Hammer", "CalcGeneralWeights", True)

    def reconcileSpecializations(self) -> None:
        lib.swage_reconcile_specializations(self._run)

    def reconcileGeneralWeightSetting(self) -> None:
        if not self.appliedWCSpecializationsInWeights():
            self._set_flag("Hammer", "CalcGeneralWeights", True)

    def reconcileGeneralHistogramSetting(self, histogram: str) -> None:
        if not self.appliedWCSpecializationsInHistogram(histogram):
            self._set_flag("Histos", f"CalcGeneralHistogram_{histogram}", True)

    def specializeFFInHistogram(self, histogram: str, process: str, group: str,
                                values: Values) -> None:
        """A list has all K shifts, or a leading 1 and then those."""
        names, numbers = split(values)
        if any(imaginary for _, imaginary in numbers):
            return logger.error(f"the shifts of {process}{group} must be real")
        x = [real for real, _ in numbers]
        known = self._names(lib.SWAGE_LIST_PARAMETERS, process + group)
        if names is None and len(x) == len(known) + 1 and x[0] == 1:
            del x[0]
        self._when_empty(lib.swage_fix_shifts, c_text(histogram), c_text(process + group),
                         c_texts(names) if names else ffi.NULL, x, len(x))

    def removeFFSpecializationInHistogram(self, histogram: str) -> None:
        self._when_empty(lib.swage_unfix_shifts, c_text(histogram), ffi.NULL)

    # Version 1. Each makes a full specialization, which stands in wherever a call names none.

    def specializeWCInWeights(self, process: str, values: Values) -> None:
        if numbers := self._complete(process, values):
            self._fix_in_weights(process, numbers)

    def resetSpecializeWCInWeights(self, process: str) -> None:
        if self._fixed_in_weights.pop(process, None) is None:
            return
        # A specialization cannot give up one space, so all are made again without it.
        for name in self.availableWCSpecializationIds():
            if name.startswith(_VERSION_1):
                self.removeWCSpecialization(name)
        for space, numbers in list(self._fixed_in_weights.items()):
            self._fix_in_weights(space, numbers)
        for (histogram, space), numbers in self._fixed_in_histograms.items():
            self._fix_in_histogram(histogram, space, numbers)
        self.reconcileSpecializations()

    specialize_WC_in_weights = specializeWCInWeights
    reset_specialize_WC_in_weights = resetSpecializeWCInWeights

    def specializeWCInHistogram(self, histogram: str, process: str, values: Values) -> None:
        numbers = self._complete(process, values)
        if numbers and self._fix_in_histogram(histogram, process, numbers):
            self._fixed_in_histograms[histogram, process] = numbers

    def resetSpecializationInHistogram(self, histogram: str) -> None:
        if (name := f"{_VERSION_1}_{histogram}") in self.availableWCSpecializationIds():
            self.removeWCSpecialization(name)
        for key in [key for key in self._fixed_in_histograms if key[0] == histogram]:
            del self._fixed_in_histograms[key]
        self.removeFFSpecializationInHistogram(histogram)

    def _fix_in_weights(self, space: str, numbers: Numbers) -> None:
        if self._fix(_VERSION_1, space, numbers):
            self._fixed_in_weights[space] = numbers
            for name in self.availableWCSpecializationIds():
                if name.startswith(f"{_VERSION_1}_"):
                    self._fix(name, space, numbers)
            self.applyWCSpecializationInWeights(_VERSION_1)
            self.reconcileSpecializations()

    def _fix_in_histogram(self, histogram: str, space: str, numbers: Numbers) -> bool:
        name = f"{_VERSION_1}_{histogram}"
        if not self._fix(name, space, numbers):
            return False
        for other, fixed in self._fixed_in_weights.items():
            self._fix(name, other, fixed)
        self.applyWCSpecializationInHistogram(histogram, name)
        self.reconcileSpecializations()
        return True

    def _meant(self, name: str, histogram: str | None = None) -> str:
        """The specialization that a call means, for weights or for a histogram."""
        if name:
            return name
        applied = (self._names(lib.SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, histogram)
                   + self._names(lib.SWAGE_LIST_WEIGHT_SPECIALIZATIONS))
        return next((each for each in applied if each.startswith(_VERSION_1)), "")

    def _set_vector(self, name: str, space: str, coordinate: str | None, names: list[str] | None,
                    numbers: Numbers) -> None:
        self._when_empty(lib.swage_set_specialization, c_text(name), c_text(space),
                         c_text(coordinate), c_texts(names) if names else ffi.NULL, numbers,
                         len(numbers))

    def _fix(self, name: str, space: str, numbers: Numbers) -> bool:
        status = lib.swage_add_specialization(self._run, c_text(name), c_text(space), ffi.NULL, 0)
        if status != lib.SWAGE_STATE and not logged(status):  # it may be there already
            return False
        self._set_vector(name, space, None, None, numbers)
        return True
