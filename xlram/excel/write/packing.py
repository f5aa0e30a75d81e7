"""XlsxWriter's workbook, packed at a quicker level of compression, which it has no option for.

The usual level takes three times as long, for a file that is a seventh smaller.
"""

from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager

COMPRESSION_LEVEL = 2


class _PartsKept(Packager):  # type: ignore[misc]
    def _create_package(self) -> list[Any]:
        self.parts = super()._create_package()
        return []  # for XlsxWriter's own zip


class QuickWorkbook(Workbook):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(BytesIO(), {"in_memory": True})
        self._packager = _PartsKept()

    def _get_packager(self) -> Packager:
        return self._packager

    def packed(self) -> bytes:
        self.close()
        content = BytesIO()
        with ZipFile(content, "w") as package:
            for part, name, _ in self._packager.parts:
                package.writestr(ZipInfo(name), part.getvalue(), ZIP_DEFLATED, COMPRESSION_LEVEL)
        return content.getvalue()
