"""A snapshot adds print and is made small, and its truth must follow."""

import numpy as np

import zipsort
from zipsort_train.generator.mail import Mail


def test_a_snapshots_code_stands_where_its_truth_says():
    mail = Mail(
        ("DE",),
        kinds={"envelope": 1},
        share_without_code=0,
        share_by_hand=0,
        hardship=0,
        share_of_snapshots=1,
    )
    reader, misses = zipsort.Reader("DE"), []
    for piece in map(mail.piece, range(12)):
        [place, *_] = piece.places
        assert np.linalg.norm(place[3] - place[0]) <= 12
        found = [each for each in reader.read(piece.image).candidates if each.code == piece.code]
        misses += [min(np.abs(at - each.box).max() for at in piece.places) for each in found]
    assert len(misses) >= 6
    assert max(misses) < 6
