"""What a system and a quotient have in common: transitions to list, and to write."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from array import array
from typing import TYPE_CHECKING, ClassVar, Self, Unpack

from ._call import (
    Call,
    CFunction,
    Format,
    Path,
    Pointer,
    Resources,
    c_path,
    create,
    decode,
    number_of,
)
from ._compression import of_extension, write_packed
from ._errors import NOT_FOUND, check
from ._input import TAU, Label, label_number
from ._native import ffi, lib

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_FORMATS: dict[bytes, Format] = {b".lts": "lts", b".fsm": "fsm", b".dot": "dot", b".gv": "dot"}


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

    def write(self, path: Path, format: Format = "auto", **resources: Unpack[Resources]) -> None:
        """Writes a file. A failure leaves what was at `path` as it was.

        With "auto", the format is that of the extension, or else `.aut`. A further `.gz`, `.bz2`,
        `.xz` or `.zst` compresses the file.
        """
        if (codec := of_extension(name := c_path(path))) is None:
            return self._write(name, format, resources)
        if format == "auto":
            extension = os.path.splitext(os.path.splitext(name)[0])[1]
            format = _FORMATS.get(extension.lower(), "aut")
        text = self._text(format, resources)
        write_packed(name, codec, memoryview(_contents(text)))

    def to_bytes(self, format: Format, **resources: Unpack[Resources]) -> bytes:
        """The contents of a file."""
        text = self._text(format, resources)
        return bytes(_contents(text))

    def write_aut(self, path: Path, **resources: Unpack[Resources]) -> None:
        """Writes a plain `.aut` file, whatever its name."""
        self._write(c_path(path), "aut", resources)

    def to_aut(self, **resources: Unpack[Resources]) -> str:
        """The text of an `.aut` file."""
        text = self._text("aut", resources)
        return decode(lib.taumin_text_data(text), lib.taumin_text_length(text))

    def _write(self, path: bytes, format: Format, resources: Resources) -> None:
        with Call(**resources) as call:
            write = self._function("write_file")
            check(write(self._handle, path, number_of("format", format), call.options))

    def _text(self, format: Format, resources: Resources) -> Pointer:
        with Call(**resources) as call:
            write = self._function("write_memory")
            return create("text", write, self._handle, number_of("format", format), call.options)


def _contents(text: Pointer) -> Pointer:
    """A view that is valid while `text` is alive."""
    return ffi.buffer(lib.taumin_text_data(text), lib.taumin_text_length(text))
