"""What a system and a quotient have in common: transitions to list, and to write."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from typing import TYPE_CHECKING, ClassVar, Self, Unpack

from ._call import Call, CFunction, Path, Pointer, Resources, c_path, create, decode
from ._errors import NOT_FOUND, check
from ._input import TAU, Label, label_number
from ._native import ffi, lib

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class System(ABC):
    _KIND: ClassVar[str]
    """The handle is a `taumin_<kind>`."""
    _handle: Pointer
    _tau: Label
    """How `transitions` shows the internal action."""

    @classmethod
    def _adopt(cls, handle: Pointer, tau: Label) -> Self:
        system = cls.__new__(cls)
        system._handle, system._tau = handle, tau
        return system

    def _function(self, name: str) -> CFunction:
        function: CFunction = getattr(lib, f"taumin_{self._KIND}_{name}")
        return function

    @abstractmethod
    def _copy_transitions(self, items: Pointer) -> None: ...

    @property
    def state_count(self) -> int:
        """The number of states; for a reduction, that of the system that was reduced."""
        return self._function("state_count")(self._handle)

    @property
    def transition_count(self) -> int:
        """The number of transitions; for a reduction, that of the quotient."""
        return self._function("transition_count")(self._handle)

    def label_name(self, label: int) -> str | None:
        """The name of the label with this number."""
        name, length = ffi.new("const char **"), ffi.new("size_t *")
        status = self._function("label_name")(self._handle, label_number(label), name, length)
        if status == NOT_FOUND:
            return None
        check(status)
        return decode(name[0], length[0])

    def transitions(self) -> list[tuple[int, Label, int]]:
        """The triples of source, label and target. A label that has a name is shown by it."""
        flat = array("I", [0]) * (3 * self.transition_count)
        self._copy_transitions(ffi.from_buffer("taumin_transition[]", flat))
        shown: dict[int, Label] = {TAU: self._tau}
        for number in set(flat[1::3]) - {TAU}:
            name = self.label_name(number)
            shown[number] = number if name is None else name
        return list(zip(flat[0::3], map(shown.__getitem__, flat[1::3]), flat[2::3], strict=True))

    def transition_array(self) -> NDArray[np.uint32]:
        """The transitions as a NumPy array of shape (m, 3), with the labels' numbers."""
        import numpy as np

        rows = np.empty((self.transition_count, 3), np.uint32)
        self._copy_transitions(ffi.from_buffer("taumin_transition[]", rows))
        return rows

    def write_aut(self, path: Path, **resources: Unpack[Resources]) -> None:
        """Writes an `.aut` file. A failure leaves what was at `path` as it was."""
        with Call(**resources) as call:
            check(self._function("write_aut_file")(self._handle, c_path(path), call.options))

    def to_aut(self, **resources: Unpack[Resources]) -> str:
        """The text of an `.aut` file."""
        with Call(**resources) as call:
            text = create("text", self._function("write_aut_memory"), self._handle, call.options)
        return decode(lib.taumin_text_data(text), lib.taumin_text_length(text))
