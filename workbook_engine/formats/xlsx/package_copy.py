"""Writing the zip archive of a copy. A part that has not changed is not packed again."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from workbook_engine.formats.xlsx.package import Package

# The next levels take half as long again, for a file that is a few percent smaller.
_COMPRESSION_LEVEL = 1


class PackageCopy:
    def __init__(self, package: Package, file: BinaryIO, archive: ZipFile) -> None:
        self._package, self._file, self._archive = package, file, archive

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        with self._archive.open(name, "w") as part:
            part.writelines(pieces)

    def keep(self, original: ZipInfo) -> None:
        """zipfile cannot take packed bytes, so they go in as they are, and then their entry is corrected."""
        entry = ZipInfo(original.filename)
        self._archive.writestr(entry, self._package.packed(original.filename))
        entry.compress_type, entry.file_size, entry.CRC = original.compress_type, original.file_size, original.CRC
        end = self._file.tell()
        self._file.seek(entry.header_offset)
        self._file.write(entry.FileHeader())
        self._file.seek(end)


@contextmanager
def copying(package: Package, target: Path) -> Iterator[PackageCopy]:
    # Each part's header is written again once its size is known, which costs far less in memory than in a file.
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION_LEVEL) as archive:
        yield PackageCopy(package, file, archive)
    target.write_bytes(file.getbuffer())
