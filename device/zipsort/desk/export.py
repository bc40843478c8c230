"""The keyed pieces as a data set: their pictures, and ``labels.csv``."""

import csv
import io
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from zipsort.desk.views import kept_picture
from zipsort.errors import ConfigError
from zipsort.postal.country import Country
from zipsort.station.journal import Journal
from zipsort.station.records import Action
from zipsort.station.state import PRIVATE_FOLDER, write_private

LABELS = "labels.csv"


def keyed_pieces(journal: Journal) -> dict[Path, str]:
    """The code of each kept picture that an operator has labelled; empty for "no code"."""
    return {
        picture: piece.decision.code or ""
        for piece in journal.decided()
        if piece.decision
        and piece.decision.action in (Action.KEYED, Action.NO_CODE)
        and (picture := kept_picture(piece, journal.state))
    }


def data_set(pieces: dict[Path, str], country: Country) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content. The labels come last, and list only what came before."""
    labels = io.StringIO()
    table = csv.writer(labels, lineterminator="\n")
    table.writerow(("file", "code", "country"))
    for picture, code in pieces.items():
        if code and country.parse(code) != code:
            continue  # Keyed while the station was set to another country.
        try:
            content = picture.read_bytes()
        except FileNotFoundError:
            continue  # The station has just pruned it.
        table.writerow((picture.name, code, country.code))
        yield picture.name, content
    yield LABELS, labels.getvalue().encode()


def export_folder(state: Path, country: Country, folder: Path) -> int:
    """Write the data set into a new or empty folder, and return the number of pieces."""
    with Journal(state) as journal:
        pieces = keyed_pieces(journal)
    try:
        folder.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise ConfigError(f"{folder}: the folder is not empty; name a new one")
        count = 0
        for name, content in data_set(pieces, country):
            write_private(folder / name, content)
            count += name != LABELS
    except OSError as error:
        raise ConfigError(f"{folder}: {error.strerror}; name a writable folder") from error
    return count


def zipped(files: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    """A zip archive, a file at a time: the whole may not fit in a Pi's memory."""
    outbox = _Outbox()
    with zipfile.ZipFile(outbox, "w") as archive:
        for name, content in files:
            archive.writestr(name, content)
            yield outbox.take()
    yield outbox.take()


class _Outbox:
    """A stream that cannot seek, so zipfile never returns to what it has written."""

    def __init__(self) -> None:
        self._chunks: list[bytes] = []

    def write(self, chunk: bytes, /) -> int:
        self._chunks.append(chunk)
        return len(chunk)

    def take(self) -> bytes:
        chunks, self._chunks = self._chunks, []
        return b"".join(chunks)

    def flush(self) -> None: ...

    def close(self) -> None: ...
