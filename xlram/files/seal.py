"""Knowing a file as exactly what xlram wrote, from the file alone and under any name.

A zip (.xlsx, .docx, .hwpx) ends in a comment that holds the hash of all the bytes before it.
A text file has no such place, so its hash sets the fraction of a second in its modification time.
A seal that is lost, as on a disk with coarse times, only causes a needless copy to be kept.
"""

import os
import re
import zipfile
from hashlib import sha256
from io import BytesIO
from pathlib import Path

LABEL = b"xlram sha256:"
DIGEST_BYTES = 64
LONGEST_COMMENT = 0xFFFF
SECOND_NS, TICK_NS = 10**9, 100  # Windows keeps times in ticks of 100 ns
_EARLIER_SEAL = re.compile(LABEL + rb"[0-9a-f]{64}\Z")


def sealed(content: bytes) -> bytes:
    """A zip with its seal, after any comment of its own; anything else as it is."""
    try:
        comment = zipfile.ZipFile(BytesIO(content)).comment
    except zipfile.BadZipFile:
        return content
    ending = len(comment).to_bytes(2, "little") + comment
    labeled = _EARLIER_SEAL.sub(b"", comment) + LABEL
    length = len(labeled) + DIGEST_BYTES
    if length > LONGEST_COMMENT or not content.endswith(ending):
        return content
    body = content[: -len(ending)] + length.to_bytes(2, "little") + labeled
    return body + sha256(body).hexdigest().encode()


def seal_time(path: Path, content: bytes) -> None:
    """Seal a file that was just written, if its content could not hold the seal."""
    if not _holds_seal(content):
        status = path.stat()
        moment = status.st_mtime_ns - (status.st_mtime_ns - _fraction_ns(content)) % SECOND_NS
        os.utime(path, ns=(status.st_atime_ns, moment))


def is_as_written(path: Path) -> bool:
    content = path.read_bytes()
    return _holds_seal(content) or path.stat().st_mtime_ns % SECOND_NS == _fraction_ns(content)


def _holds_seal(content: bytes) -> bool:
    body, digest = content[:-DIGEST_BYTES], content[-DIGEST_BYTES:]
    return body.endswith(LABEL) and sha256(body).hexdigest().encode() == digest


def _fraction_ns(content: bytes) -> int:
    return int.from_bytes(sha256(content).digest()) % (SECOND_NS // TICK_NS) * TICK_NS
