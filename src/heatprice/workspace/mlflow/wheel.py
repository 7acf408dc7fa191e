"""The running heatprice as a wheel, for a registered model to carry. On PyPI, the name is not ours."""

import hashlib
import zipfile
from base64 import urlsafe_b64encode
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path

from heatprice.core.shipped import SHIPPED_CONF

_FOLDERS = {"heatprice": Path(__file__).parents[2], "heatprice/shipped/conf": SHIPPED_CONF}
_WHEEL = b"Wheel-Version: 1.0\nGenerator: heatprice\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def own_wheel() -> tuple[str, bytes]:
    """Its file name and content. It is packed from the installed files, since there may be no source."""
    installed = distribution("heatprice")
    name = f"heatprice-{installed.version}"
    files = {
        f"{place}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for place, folder in _FOLDERS.items()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    files[f"{name}.dist-info/METADATA"] = str(installed.read_text("METADATA")).encode()
    files[f"{name}.dist-info/WHEEL"] = _WHEEL
    lines = [f"{path},sha256={_digest(content)},{len(content)}\n" for path, content in files.items()]
    files[f"{name}.dist-info/RECORD"] = "".join([*lines, f"{name}.dist-info/RECORD,,\n"]).encode()
    with zipfile.ZipFile(packed := BytesIO(), "w") as archive:
        for path, content in files.items():
            archive.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)
    return f"{name}-py3-none-any.whl", packed.getvalue()


def _digest(content: bytes) -> str:
    return urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
