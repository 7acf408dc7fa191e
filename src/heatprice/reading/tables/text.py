"""A file's bytes, unpacked, and its text as UTF-8 whatever it was saved in."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from heatprice.core.errors import InputError

MAX_BYTES = 2 * 1024**3
MAX_ROWS = 50_000_000
MAX_CELLS = 250_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1257", "cp850", "mac_roman"]
_WESTERN = set("åäöæøüßéèêëáàâíìîïóòôõúùûñçãðþšžÅÄÖÆØÜÉÈÁÀÍÓÚÑÇÞŠŽ°º²³€£§µ·×±½–—‘’‚“”„…«»©®™\xa0")
_BLOCK = 1 << 24
_KEPT_BYTES = 1 << 26  # of an archive, before its size is known
_PACKED: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh9": bz2.open, b"\xfd7zXZ": lzma.open}
_UTF8_LETTER = rb"\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]|\xef\xbb\xbf"


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """The content of a file, or of the one file in an archive."""
    try:
        _check_size(path, path.stat().st_size, limit)
        content = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a file.") from None
    try:
        for mark, unpack in _PACKED.items():
            if content.startswith(mark):
                return _unpacked(path, unpack(io.BytesIO(content)), limit)
        return _unzip(path, content, limit) if content.startswith(b"PK\x03\x04") else content
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise InputError(f"{path}: the file is damaged ({error}). Export or copy it again.") from None


def as_utf8(content: bytes, path: Path, encoding: str | None = None) -> tuple[bytes, str | None]:
    """The text with plain line ends and no byte-order mark, and its code page if that was a guess."""
    guess = None
    encoding = _marked_encoding(content) or encoding
    if encoding is None and not _is_utf8(content):
        encoding = guess = _code_page(content)
    if guess:
        content = _mend(content, guess)
    elif encoding:
        try:
            content = content.decode(encoding).encode()
        except (UnicodeError, LookupError):
            raise InputError(f"{path}: this is not {encoding} text. Save it as UTF-8.") from None
    content = content.rstrip(b"\x00\x1a")
    if b"\x00" in content:
        raise InputError(f"{path}: this is not a text file, or it is damaged. Save it as UTF-8 text.")
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    content = content.replace(codecs.BOM_UTF8, b"")
    if content.startswith(b"```"):  # copied with its code fence
        content = re.sub(rb"(?m)^```.*", b"", content)
    return content, guess


def check_cells(source: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{source}: {rows:,} rows of {columns:,} cell(s) are past the limit of {MAX_ROWS:,} rows "
            f"and {MAX_CELLS:,} cells. Export a shorter period, longer steps or fewer columns."
        )


def _check_size(path: Path, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"{path}: larger than the limit of {limit >> 20:,} MB, unpacked. Export less, or split the file."
        )


def _unpacked(path: Path, archive: io.BufferedIOBase, limit: int) -> bytes:
    """A large archive is measured first and unpacked afterwards, so that a refusal costs no memory."""
    blocks: list[bytes] = []
    size = rows = 0
    with archive:
        while block := archive.read(_BLOCK):
            size, rows = size + len(block), rows + block.count(b"\n")
            _check_size(path, size, limit)
            if rows > MAX_ROWS:
                raise InputError(
                    f"{path}: past the limit of {MAX_ROWS:,} rows. Export less, or split the file."
                )
            blocks = [*blocks, block] if size <= _KEPT_BYTES else []
        if size <= _KEPT_BYTES:
            return b"".join(blocks)
        archive.seek(0)
        return archive.read(size)


def _unzip(path: Path, content: bytes, limit: int) -> bytes:
    """A workbook is a zip archive too, and stays as it is."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX")]
        _check_size(path, sum(member.file_size for member in members), limit)
        if {"[Content_Types].xml", "mimetype", "xl/workbook.xml"} & set(archive.namelist()):
            return content
        members = [m for m in members if m.filename.startswith("produkt_")] or members  # DWD adds metadata
        if len(members) != 1:
            raise InputError(f"{path}: the archive holds {len(members)} files. Unpack it and name them.")
        return archive.read(members[0])


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    for encoding, high_bytes in [("utf-16-le", head[1::2]), ("utf-16-be", head[::2])]:
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return encoding
    return None


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), _BLOCK):
            decoder.decode(content[start : start + _BLOCK], final=start + _BLOCK >= len(content))
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """Statistics fail on a few letters among numbers, so a page that gives Western words is believed."""
    head = re.sub(_UTF8_LETTER, b"a", content[:1_000_000])
    words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z\x80-\xff]+", head)))
    foreign = b" ".join(word for word in words.split() if not _is_utf8(word))
    for page in ("cp1252", "cp850", "mac_roman"):
        text = foreign.decode(page, errors="replace")
        odd = re.search(r"[^\x00-\x7f]{4}|[a-z][ÅÄÖÆØÜ„”†…‚][a-z]", text)
        if not odd and all(letter.isascii() or letter in _WESTERN for letter in text):
            return page
    from charset_normalizer import from_bytes

    best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _mend(content: bytes, code_page: str) -> bytes:
    """Files get joined and edited, so letters that are UTF-8 already stay."""
    if not re.search(_UTF8_LETTER, content[:_BLOCK]):
        return content.decode(code_page, errors="replace").encode()
    strays = {0xDC00 + byte: bytes([byte]).decode(code_page, errors="replace") for byte in range(128, 256)}
    return content.decode(errors="surrogateescape").translate(strays).encode()
