"""The file around a workbook: what kind it is, its limits, and its parts."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from xlram.study.problems import Problem, Refusal
from xlram.words import Text

MOST_FILE_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 2**30
_CHUNK_BYTES = 2**20
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DRM_MARKS = (b"DRM", b"SCDSA", b"DOCUMENTSAFER", b"FASOO", b"MARKANY")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    ExpatError,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
)

SAVE_AS_XLSX = Text("Open it in Excel and save it as an Excel Workbook (.xlsx).")
_MAKE_SMALLER = Text("Copy the inputs into a smaller file.")


def read_file(path: Path) -> bytes:
    """The file's content, read once, so that its digest is that of what was parsed."""
    check_path = Text("Check the path and the file name.")
    try:
        if path.is_dir():
            raise _refusal(path, Text("This is a folder."), check_path)
        if path.stat().st_size <= MOST_FILE_BYTES:
            with path.open("rb") as file:
                content = file.read(MOST_FILE_BYTES + 1)
            if len(content) <= MOST_FILE_BYTES:
                return content
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        raise _refusal(path, Text("There is no such file."), check_path) from error
    except OSError as error:
        cause = Text("The file could not be read: {reason}.", reason=error.strerror or str(error))
        remedy = Text("Close the program that holds it, or work on a copy.")
        raise _refusal(path, cause, remedy) from error
    raise _refusal(path, Text("The file is larger than the limit of 100 MB."), _MAKE_SMALLER)


def refuse_if_wrapped(path: Path, content: bytes) -> None:
    head = content[:64].upper()
    marked = any(mark in head for mark in _DRM_MARKS) and (
        head.startswith(b"<##") or b"\0" in content[:4096]
    )
    if marked or (content.startswith(_COMPOUND_FILE) and _has_stream(content, "DRMEncrypted")):
        raise _refusal(
            path,
            Text("The file is wrapped by document security (DRM) software."),
            Text("Have it released (decrypted) through that software, and use the released copy."),
        )


class Package:
    """The parts of an Office Open XML file, by their paths, in any case."""

    def __init__(self, path: Path, content: bytes | None = None) -> None:
        self.path = path
        self.content = content or read_file(path)
        if not self.content.startswith(b"PK"):
            refuse_if_wrapped(path, self.content)
            raise _refusal(path, *_other_kind(path, self.content))
        with self.refusing_damage():
            self._zip = zipfile.ZipFile(io.BytesIO(self.content))
        entries = self._zip.infolist()
        # zipfile never unpacks more of a part than the size that it declares.
        if sum(entry.file_size for entry in entries) > MOST_UNPACKED_BYTES:
            cause = Text("Unpacked, the file is larger than the limit of 1 GB.")
            raise _refusal(path, cause, _MAKE_SMALLER)
        self._parts = {e.filename.replace("\\", "/").lstrip("/").lower(): e for e in entries}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def workbook_part(self) -> str:
        main = [part for kind, part in self.relations("").values() if kind == "officeDocument"]
        part = main[0] if main else "xl/workbook.xml"
        if part.endswith(".bin"):
            cause = Text("This is a binary workbook (.xlsb).")
        elif "content.xml" in self:
            cause = Text("This is an OpenDocument file (.ods).")
        elif part not in self or not self.xml(part).tag.endswith("}workbook"):
            cause = Text("This is a zip file, but not a workbook.")
        else:
            return part
        raise _refusal(self.path, cause, SAVE_AS_XLSX)

    def xml(self, part: str) -> ElementTree.Element:
        with self.refusing_damage():
            return ElementTree.fromstring(self._zip.read(self._parts[part.lower()]))

    def chunks(self, part: str) -> Iterator[bytes]:
        with self.refusing_damage(), self._zip.open(self._parts[part.lower()]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self.xml(listing) if listing in self else ():
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = kind, target if target in self else unquote(target)
        return found

    @contextmanager
    def refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE as error:
            cause = Text("The workbook is damaged, or was not copied whole.")
            remedy = Text("Copy it again, or let Excel repair it and save it.")
            raise _refusal(self.path, cause, remedy) from error


def _other_kind(path: Path, content: bytes) -> tuple[Text, Text]:
    if path.name.startswith("~$"):
        return (
            Text("This is the lock file that Excel keeps beside an open workbook."),
            Text("Give the workbook itself, whose name does not begin with ~$."),
        )
    if not content:
        return Text("The file is empty."), Text("Check the path and the file name.")
    if content.startswith(_COMPOUND_FILE):
        if _has_stream(content, "EncryptedPackage"):
            return (
                Text("The workbook is password-protected, or encrypted by a sensitivity label."),
                Text("In Excel, remove the password (File > Info > Protect Workbook) in a copy."),
            )
        if _has_stream(content, "Workbook") or _has_stream(content, "Book"):
            return Text("This is an Excel 97-2003 workbook (.xls)."), SAVE_AS_XLSX
    if path.suffix.lower() in (".csv", ".tsv", ".txt"):
        return (
            Text("This is a text file, which can hold one table but not a study."),
            Text("Give a workbook, and add the table with --set NAME=@FILE."),
        )
    if content[:256].lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith((b"<?xml", b"<htm", b"<!d")):
        return Text("This is a web page or an XML file, not a workbook."), SAVE_AS_XLSX
    return (
        Text(
            "This is not an .xlsx workbook. Document security (DRM) software may have wrapped it."
        ),
        Text("Have it released if it is wrapped; otherwise save it as an Excel Workbook (.xlsx)."),
    )


def _has_stream(content: bytes, name: str) -> bool:
    return name.encode("utf-16-le") in content


def _refusal(path: Path, cause: Text, remedy: Text) -> Refusal:
    return Refusal(Problem(str(path), cause, remedy))
