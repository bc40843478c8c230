"""The state folder: its layout, its private files, and the lock of the one station that owns it."""

import fcntl
import os
import time
from pathlib import Path

from zipsort.errors import ConfigError

JOURNAL = "journal.sqlite"
PICTURES = "pictures"
LOCK = "station.lock"

PRIVATE_FILE, PRIVATE_FOLDER = 0o600, 0o700
LOCK_TRIES, LOCK_PAUSE_S = 10, 0.02
ID_DIGITS = 20


def picture_path(state: Path, piece: int) -> Path:
    return state / PICTURES / f"{piece}.jpg"


def open_private(path: Path, flags: int) -> int:
    """A descriptor of a file that is created, if need be, for its owner alone."""
    return os.open(path, flags | os.O_CREAT, PRIVATE_FILE)


def write_private(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that no reader sees half of it."""
    draft = path.with_name(f"{path.name}.part")
    try:
        with os.fdopen(open_private(draft, os.O_WRONLY | os.O_TRUNC), "wb") as file:
            file.write(content)
        draft.replace(path)
    except OSError:
        draft.unlink(missing_ok=True)
        raise


def is_running(state: Path) -> bool:
    """Whether a station holds the folder now."""
    try:
        with (state / LOCK).open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


class StateLock:
    """Holds a state folder until it is closed or the process dies.

    The lock file also notes the last id given out. It is overwritten in place, which needs no
    free space, so ids stay unique through a full disk and a lost journal.
    """

    def __init__(self, state: Path) -> None:
        try:
            state.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
            self._file = open_private(state / LOCK, os.O_RDWR)
        except OSError as error:
            raise ConfigError(
                f"{state}: cannot keep the journal here ({error.strerror}); "
                "name a folder that this user may write to"
            ) from error
        # is_running holds the lock for an instant, so one refusal proves nothing.
        for _ in range(LOCK_TRIES):
            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return
            except BlockingIOError:
                time.sleep(LOCK_PAUSE_S)
        self.close()
        raise ConfigError(
            f"{state}: another zipsort is already running on this state folder; stop it "
            "(sudo systemctl stop zipsort), or name another folder"
        )

    def last_id(self) -> int:
        noted = os.pread(self._file, ID_DIGITS, 0).strip()
        return int(noted) if noted.isdigit() else 0

    def note_id(self, piece: int, *, sync: bool) -> None:
        os.pwrite(self._file, b"%*d" % (ID_DIGITS, piece), 0)
        if sync:
            os.fsync(self._file)

    def close(self) -> None:
        os.close(self._file)
