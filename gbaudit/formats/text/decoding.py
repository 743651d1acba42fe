"""From the bytes of a file, as it was saved or compressed, to text with plain line ends."""

import codecs
import io
import re
from importlib import import_module
from typing import BinaryIO

from gbaudit._guarded import make_room
from gbaudit.errors import InputError
from gbaudit.formats.text.limits import SIZE_LIMIT, over_limit
from gbaudit.formats.text.source import Source

_COMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
# Decoding and tidying hold up to so many copies of the text beside its bytes.
_COPIES = 3
_OTHER_FILES = {b"PK\x03\x04": "a zip archive", b"%PDF-": "a PDF", b"\x28\xb5\x2f\xfd": "zstd data"}

# The mark of UTF-32-LE begins with that of UTF-16-LE, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(stream: BinaryIO) -> bytes:
    """All of a stream, which is abandoned as soon as it passes the size limit."""
    buffer = io.BytesIO()
    while chunk := stream.read(2**20):
        buffer.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        _check_size(buffer.tell())
        make_room(_COPIES * buffer.tell())
    return buffer.getvalue()


def decode(content: str | bytes, name: str) -> Source:
    _check_size(len(content))
    note = None
    if not isinstance(content, str):
        content, note = _text(_decompressed(bytes(content)))
    source = Source(_tidied(content), name)
    if note:
        source.note(note)
    if "\0" in source.text:
        raise source.error("this is not a text file: it holds zero bytes")
    return source


def _check_size(size: int) -> None:
    if size > SIZE_LIMIT:
        raise over_limit("the size of the input", SIZE_LIMIT // 2**20, "MiB")


def _decompressed(data: bytes) -> bytes:
    for magic, module in _COMPRESSORS.items():
        # `BZh` alone could begin a title.
        if data.startswith(magic) and (module != "bz2" or data[4:10] == b"1AY&SY"):
            try:
                with import_module(module).open(io.BytesIO(data)) as stream:
                    return read_bytes(stream)
            except InputError:
                raise
            except Exception as error:  # Each library has exceptions of its own.
                raise InputError(f"the compressed data cannot be read: {error}") from None
    return data


def _text(data: bytes) -> tuple[str, str | None]:
    """The text, and a note if its encoding is a guess."""
    for magic, kind in _OTHER_FILES.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}: give text, plain or compressed as .gz, .bz2 or .xz")
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        raise InputError("this is a tar archive: unpack it and give one file")
    encoding = _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start + 1} is not valid {encoding.upper()}") from None
    text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return text, "the input is not UTF-8, and was read as Windows-1252"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, mostly ASCII text shows itself by a zero in every other byte.
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) > 2 * low.count(0):
            return encoding
    return None


def _tidied(text: str) -> str:
    if "\r" in text:
        text = re.sub("\r\r?\n|\r", "\n", text)
    if "\x1b" in text:
        # The colours of a terminal, in output that was saved from one.
        text = re.sub(r"\x1b\[[0-9;]*+[mK]", "", text)
    if not text.isascii():
        import unicodedata

        text = re.sub("[\ufeff\u200b-\u200f\u2060]", "", text)
        text = unicodedata.normalize("NFC", re.sub("[\x85\u2028\u2029]", "\n", text))
    # DOS ended a file with Ctrl-Z.
    return text.removesuffix("\x1a")
