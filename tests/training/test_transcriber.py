from itertools import groupby

import numpy as np
import pytest

from zipsort.model.classifier import SHIPPED, Classifier
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS
from zipsort_train.generator.mail import Mail
from zipsort_train.shipped.examples import clip_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.fitting import Course
from zipsort_train.transcriber.loss import against_targets
from zipsort_train.transcriber.network import Transcriber
from zipsort_train.transcriber.storing import export_transcriber, in_floats
from zipsort_train.transcriber.targets import Character, frame_targets

CODES = Mail(("US",), kinds={"code": 1}, share_without_code=0, share_by_hand=0)


@pytest.fixture(scope="module")
def clips():
    return Clips(**joined([clip_rows(CODES.piece(seed), None) for seed in range(40)]))


@pytest.fixture(scope="module")
def shipped():
    return Classifier(SHIPPED / "latin" / "lines" / "transcriber")


def spelt(targets):
    return "".join(CHARACTERS[index] for index, _ in groupby(targets["character"]) if index >= 0)


def test_targets_spell_what_was_written_whichever_way_up_the_piece_lies():
    mail = Mail(("US",), kinds={"address": 1}, share_without_code=0, share_by_hand=0)
    pieces = [mail.piece(seed) for seed in range(12)]
    assert sum(piece.code in spelt(clip_rows(piece, None)["targets"]) for piece in pieces) >= 10


def test_narrow_twins_stay_two_and_a_digit_outweighs_its_dot():
    ones = [Character("1", x, 4) for x in (10, 17, 24)]
    assert spelt(frame_targets([*ones, Character(".", 17.5, 2)], 40)) == "111"


def test_gradients_are_those_of_the_loss(clips):
    tape, targets, random = clips.tape[:400], clips.targets[:200], np.random.default_rng(0)
    network = Transcriber.untrained(random)
    network.head.weights[:] = random.normal(0, 0.1, network.head.weights.shape)
    for layer in network.convolutions:
        layer.bias[:] = 0.05  # Blank paper would otherwise sit on the rectifier's kink.

    def marked():
        answers, traces = network.forward(tape)
        loss, errors = against_targets(targets, answers)
        errors[:, len(CHARACTERS) :] = 0
        return loss, network.gradients(traces, errors)

    for values, gradient in zip(network.parameters, marked()[1], strict=True):
        step = gradient * random.random(gradient.shape, np.float32)
        step *= 0.05 / (step * gradient).sum()
        values += step
        higher = marked()[0]
        values -= 2 * step
        assert higher - marked()[0] == pytest.approx(0.1, rel=0.1)
        values += step


def test_training_learns_and_does_not_depend_on_the_number_of_threads(clips):
    def fitted(jobs):
        network, losses = Transcriber.untrained(np.random.default_rng(0)), []
        course = Course(steps=40, rate=0.05, tapes=2, frames=200, jobs=jobs)
        course.fit(network, [clips.exercise], lambda _, loss: losses.append(loss))
        return losses

    losses = fitted(1)
    assert np.mean(losses[-5:]) < 0.8 * np.mean(losses[:5])
    assert fitted(2) == losses


def test_a_stored_transcriber_survives_the_way_to_floats_and_back(clips, shipped, tmp_path):
    export_transcriber(in_floats(shipped.network, clips.tape), clips.tape, tmp_path)
    before, after = (
        each.logits(clips.tape).reshape(-1, len(ANSWERS))
        for each in (shipped, Classifier(tmp_path))
    )
    assert np.abs(after - before)[before > -3].mean() < 0.2
