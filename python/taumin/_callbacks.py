"""Python functions as C function pointers, also where the system denies executable memory."""

import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from ._native import ffi


class Callbacks:
    """The callbacks of one call. What they raise is kept, since it cannot pass through C."""

    def __init__(self) -> None:
        self.raised: list[BaseException] = []
        self._alive: list[object] = []
        self._cleanup = ExitStack()

    def pointer(self, c_type: str, function: Callable[..., int | None], **on_error: int) -> object:
        """Raises MemoryError if the system allows no callback at all."""

        def keep(_type: object, exception: BaseException, _traceback: object) -> None:
            self.raised.append(exception)

        try:
            self._alive.append(ffi.callback(c_type, function, onerror=keep, **on_error))
        except MemoryError:
            return self._through_ctypes(c_type, function, on_error.get("error"))
        return self._alive[-1]

    def _through_ctypes(
        self, c_type: str, function: Callable[..., int | None], error: int | None
    ) -> object:
        """cffi wants memory that is both writable and executable, and ctypes can do without."""
        import ctypes

        def guarded(*values: int | None) -> int | None:
            try:
                return error if self.raised else function(*map(from_ctypes, signature.args, values))
            except BaseException as exception:
                self.raised.append(exception)
                return error

        def from_ctypes(kind: Any, value: int | None) -> object:  # noqa: ANN401
            return ffi.cast(kind, value or 0) if kind.kind == "pointer" else value

        def hook(lost: "sys.UnraisableHookArgs") -> None:
            frames = lost.exc_traceback
            if lost.exc_value and frames and frames.tb_frame.f_code is guarded.__code__:
                self.raised.append(lost.exc_value)
            else:
                previous(lost)

        signature = ffi.typeof(c_type)
        numbers: dict[str, Any] = {"uint32_t": ctypes.c_uint32, "uint64_t": ctypes.c_uint64}
        arguments = [
            ctypes.c_void_p if kind.kind == "pointer" else numbers[kind.cname]
            for kind in signature.args
        ]
        callback = ctypes.CFUNCTYPE(None if error is None else ctypes.c_int, *arguments)(guarded)
        self._alive.append(callback)

        # A signal that is waiting raises as `guarded` starts, before its `try`.
        if threading.current_thread() is threading.main_thread():
            previous, sys.unraisablehook = sys.unraisablehook, hook
            self._cleanup.callback(setattr, sys, "unraisablehook", previous)
        return ffi.cast(c_type, ctypes.cast(callback, ctypes.c_void_p).value)

    def close(self) -> None:
        self._alive.clear()
        self._cleanup.close()
