"""The build backend for `pip wheel .`: maturin's, once the notices that the wheel must hold are written."""

import notices
from maturin import build_sdist, build_wheel

__all__ = ["build_sdist", "build_wheel"]

host = notices.output_of("rustc", "--print", "host-tuple").strip()
notices.write(host, notices.ROOT / "LICENSE-THIRD-PARTY")
