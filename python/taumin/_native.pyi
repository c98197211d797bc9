"""The C interface through cffi. maturin generates this module from the Rust source."""

from typing import Any

ffi: Any
lib: Any
