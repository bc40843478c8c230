"""Short passages of a stock of clips, around the places that the transcriber finds difficult."""

from functools import partial

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, MEANINGS
from zipsort.vision.tape import FRAME_PX
from zipsort_train.convnet.difficulty import Difficulties
from zipsort_train.convnet.fitting import Marking
from zipsort_train.generator.chance import Chance
from zipsort_train.transcriber.clips import Clips, varied
from zipsort_train.transcriber.loss import against_targets

FRAMES_A_PLACE = 16  # about two digits
# A passage teaches a place and its neighbours. Its margins are only seen, as they are cut short.
_NEIGHBOURS, _MARGIN = np.arange(-1, 2), FRAMES_A_PLACE // 2
FRAMES_A_PASSAGE = len(_NEIGHBOURS) * FRAMES_A_PLACE + 2 * _MARGIN
WORTH_OF_A_LETTER = 0.12  # where a digit has 1
MOST_ERROR = 0.5  # Beyond it, most places are illegible.


class Passages:
    """Most of a clip is soon learnt, so its few hard digits are better drawn without the rest."""

    def __init__(self, clips: Clips) -> None:
        self._clips, self._places = clips, len(clips.targets) // FRAMES_A_PLACE
        self.difficulties = Difficulties(self._places)

    def exercise(self, chance: Chance, frames: int) -> tuple[Image, Marking]:
        places = [self.difficulties.draw(chance) for _ in range(0, frames, FRAMES_A_PASSAGE)]
        inks, targets = zip(*(self._passage(place, chance) for place in places), strict=True)
        return np.vstack(inks), partial(self._marked, np.array(places), np.concatenate(targets))

    def _passage(self, place: int, chance: Chance) -> tuple[Image, Array]:
        first = FRAMES_A_PLACE * (place + _NEIGHBOURS[0]) - _MARGIN
        frames, columns = (
            np.arange(unit * first, unit * (first + FRAMES_A_PASSAGE)) for unit in (1, FRAME_PX)
        )
        ink = self._clips.tape.take(columns, axis=0, mode="wrap")
        return varied(ink, self._clips.targets.take(frames, mode="wrap"), chance)

    def _marked(self, places: Array, targets: Array, answers: Array) -> tuple[float, Array]:
        loss, errors = against_targets(targets, answers)
        taught = (places[:, None] + _NEIGHBOURS) % self._places
        by_frame = errors.reshape(len(places), FRAMES_A_PASSAGE, -1)[:, _MARGIN:-_MARGIN]
        self.difficulties.note(
            taught, _trouble(by_frame.reshape(*taught.shape, FRAMES_A_PLACE, -1))
        )
        # A place is taught whenever it or a neighbour is drawn.
        times = self.difficulties.frequency((taught[..., None] + _NEIGHBOURS) % self._places)
        weights = np.repeat(1 / times.mean(axis=2), FRAMES_A_PLACE, axis=1)
        return loss, errors * np.pad(weights, ((0, 0), (_MARGIN, _MARGIN))).reshape(-1, 1)


def _trouble(errors: Array) -> Array:
    """Of each place, from the errors of its frames."""
    by_character = np.abs(errors[..., : len(CHARACTERS)]).sum(axis=-2)
    digits, others = (each.sum(axis=-1) for each in np.split(by_character, [10], axis=-1))
    meanings = np.abs(errors[..., ANSWERS.index(MEANINGS[0]) :]).sum(axis=(-2, -1))
    letters = WORTH_OF_A_LETTER * np.minimum(others, 1)
    trouble: Array = np.minimum(digits + letters + meanings, MOST_ERROR)
    return trouble
