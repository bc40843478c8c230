from copy import deepcopy
from functools import partial
from itertools import groupby

import numpy as np
import pytest

from zipsort.model.backends import onnx_scorer
from zipsort.model.classifier import SHIPPED, Classifier
from zipsort.model.layers import FixedConvolution, FixedDense
from zipsort.model.network import Network
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, MEANINGS
from zipsort.vision.tape import DIGIT_PX, FRAME_PX, FRAMES_A_STEP, ROWS, STEP_PX
from zipsort_train.convnet.fitting import Course
from zipsort_train.convnet.inks import pitted, softened
from zipsort_train.convnet.network import ConvNet
from zipsort_train.convnet.storing import export_convnet, in_floats
from zipsort_train.export.graph import to_onnx
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Mail
from zipsort_train.proofreader.design import PROOFREADER_DESIGN
from zipsort_train.proofreader.gallery import Gallery
from zipsort_train.proofreader.loss import against_digits
from zipsort_train.shipped.examples import clip_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.design import TRANSCRIBER_DESIGN
from zipsort_train.transcriber.passages import Passages
from zipsort_train.transcriber.targets import Character, frame_targets

LATIN = SHIPPED / "latin"
CODES = Mail(("US",), kinds={"code": 1}, share_without_code=0, share_by_hand=0)


@pytest.fixture(scope="module")
def clips():
    return Clips(**joined([clip_rows(CODES.piece(seed), LATIN) for seed in range(40)]))


@pytest.fixture(params=["transcriber", "proofreader"])
def pupil(request, clips):
    """A network's name, its design, a maker of its source, and the size of a small lot."""
    if request.param == "transcriber":
        return request.param, TRANSCRIBER_DESIGN, lambda: clips.exercise, 200
    return request.param, PROOFREADER_DESIGN, lambda: Gallery(clips).exercise, 16


def spelt(targets):
    return "".join(CHARACTERS[index] for index, _ in groupby(targets["character"]) if index >= 0)


def test_targets_spell_what_was_written_whichever_way_up_the_piece_lies():
    mail = Mail(("US",), kinds={"address": 1}, share_without_code=0, share_by_hand=0)
    pieces = [mail.piece(seed) for seed in range(12)]
    assert sum(piece.code in spelt(clip_rows(piece, LATIN)["targets"]) for piece in pieces) >= 10


def test_narrow_twins_stay_two_and_a_digit_outweighs_its_dot():
    ones = [Character("1", x, 4) for x in (10, 17, 24)]
    assert spelt(frame_targets([*ones, Character(".", 17.5, 2)], 40)) == "111"


@pytest.mark.parametrize("pitch", [4, 4.4, 4.8, 5.3])
@pytest.mark.parametrize("first", [10, 10.5, 11, 11.5])
def test_crowded_twins_have_a_frame_between_them(first, pitch):
    ones = [Character("1", first + pitch * place, 3) for place in range(3)]
    assert spelt(frame_targets(ones, 40)) == "111"


def test_gradients_are_those_of_the_loss(pupil):
    (name, design, source, size), random = pupil, np.random.default_rng(0)
    (ink, marking), network = source()(Chance(0), size), ConvNet.untrained(design, random)
    network.head.weights[:] = random.normal(0, 0.1, network.head.weights.shape)
    if name == "proofreader":
        network.head.weights[:, 10:] /= 4  # Their products would give odds beyond the loss's floor.
    for layer in network.convolutions:
        layer.bias[:] = 0.05  # Blank paper would otherwise sit on the rectifier's kink.

    def marked():
        answers, traces = network.forward(ink)
        loss, errors = marking(answers)
        if name == "transcriber":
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


def test_training_learns_and_does_not_depend_on_the_number_of_threads(pupil):
    _, design, source, size = pupil

    def fitted(jobs):
        network, losses = ConvNet.untrained(design, np.random.default_rng(0)), []
        course = Course(steps=50, size=size, rate=0.05, lots=2, jobs=jobs)
        course.fit(network, [source()], lambda _, loss: losses.append(loss))
        return losses

    losses = fitted(1)
    assert np.mean(losses[-5:]) < 0.8 * np.mean(losses[:5])
    assert fitted(2) == losses


def test_a_stored_network_survives_the_way_to_floats_and_back(pupil, tmp_path):
    name, design, source, size = pupil
    shipped, (ink, _) = (
        Classifier(SHIPPED / "latin" / "lines" / name),
        source()(Chance(0), 15 * size),
    )
    export_convnet(in_floats(shipped.network, ink), design, ink, tmp_path)
    before, after = (each.logits(ink) for each in (shipped, Classifier(tmp_path)))
    assert np.abs(after - before)[before > -3].mean() < 0.2


@pytest.mark.parametrize("height", [12, 14, 36])
@pytest.mark.parametrize(("cells", "across"), [(1, 1), (3, 1), (4, 2), (5, 2), (6, 2), (6, 4)])
@pytest.mark.parametrize(("taps", "along"), [(4, 2), (4, 4), (6, 4), (8, 4)])
def test_the_graph_of_a_first_layer_gives_its_sums_whatever_its_shape(
    taps, along, cells, across, height
):
    random = np.random.default_rng(cells)
    weights, bias = random.integers(-63, 64, (taps, cells, 1, 8), np.int8), np.arange(8, dtype="i4")
    first = FixedConvolution(weights, 99 * bias, height, (along, across), 1, bias.astype(np.uint8))
    last = FixedDense(np.eye(first.outputs, dtype=np.int8), np.zeros(first.outputs, np.int32))
    network = Network(recipe="", classes=("",) * first.outputs, layers=(first, last), inputs=height)
    tape = random.integers(0, 256, (40, height), np.uint8)
    assert np.array_equal(onnx_scorer(to_onnx(network))(tape), first.apply(tape))


def test_portraits_for_training_are_like_those_that_the_shipped_proofreader_names(clips):
    portraits, marking = Gallery(clips).exercise(Chance(0), 200)
    loss, _ = marking(Classifier(SHIPPED / "latin" / "lines" / "proofreader").logits(portraits))
    assert loss / len(portraits) < 0.2


def test_a_line_that_was_misread_is_drawn_more_often_and_counts_for_less(clips):
    gallery, count = Gallery(clips), 2000

    def weights_of_misread():
        """Every digit is named rightly but the 7, which is taken for a 1."""
        _, marking = deepcopy(gallery).exercise(Chance(0), count)
        digits = marking(np.zeros((count, 10)))[1].argmin(axis=1)
        _, marking = gallery.exercise(Chance(0), count)
        _, errors = marking(20 * np.eye(10)[np.where(digits == 7, 1, digits)])
        return errors[digits == 7, 1]

    before = weights_of_misread()
    for _ in range(4):
        gallery.difficulties.review(0, 0)
        after = weights_of_misread()
    assert len(after) > 1.5 * len(before)
    assert after.sum() == pytest.approx(before.sum(), rel=0.1)


def test_a_misread_place_is_drawn_more_often_and_counts_for_less(clips):
    """Every character is named rightly but the 7, which is taken for a 1."""
    passages = Passages(clips)

    def errors_of_misread(frames):
        tape, marking = deepcopy(passages).exercise(Chance(0), frames)
        answers = np.zeros((len(tape) // FRAME_PX, len(ANSWERS)), np.float32)
        answers[:, : len(CHARACTERS)] = answers[:, -len(MEANINGS) :] = -20
        by_step = answers.reshape(len(tape) // STEP_PX, -1)
        is_wanted = marking(by_step)[1][:, : len(CHARACTERS)] < -1e-3
        is_seven = is_wanted[:, 7].copy()
        is_wanted[:, 1] |= is_seven
        is_wanted[:, 7] = False
        answers[:, : len(CHARACTERS)][is_wanted] = 20
        return passages.exercise(Chance(0), frames)[1](by_step)[1][is_seven, 1]

    # Sevens are rare, so the two that are compared take many frames.
    before = errors_of_misread(90_000)
    for frames in (20_000, 20_000, 90_000):
        passages.difficulties.review(0, 0)
        after = errors_of_misread(frames)
    assert len(after) > 1.5 * len(before)
    assert after.sum() == pytest.approx(before.sum(), rel=0.15)


def test_the_ends_of_a_passage_teach_nothing_as_they_cut_through_its_writing(clips):
    tape, marking = Passages(clips).exercise(Chance(0), 1)
    _, errors = marking(np.zeros((len(tape) // STEP_PX, FRAMES_A_STEP * len(ANSWERS)), np.float32))
    is_taught, margin = errors.any(axis=1), DIGIT_PX // 2 // FRAME_PX
    assert is_taught.mean() > 0.5
    assert not is_taught[:margin].any()
    assert not is_taught[-margin:].any()


@pytest.mark.parametrize("seed", range(5))
def test_each_of_the_proofreaders_answers_gets_its_share_of_the_blame(seed):
    random, numbers = np.random.default_rng(seed), np.repeat([0, 1, 2], [7, 1, 4])
    answers = random.normal(0, 0.5, (len(numbers), len(PROOFREADER_DESIGN.outputs)))
    answers[:, :2] += 3  # Several mates then share a digit.
    mates = (numbers[:, None] == numbers) - np.eye(len(numbers))
    marked = partial(against_digits, random.integers(0, 10, len(numbers)), mates)
    for column, errors in enumerate(marked(answers)[1].T):
        step = np.zeros_like(answers)
        step[:, column] = random.normal(0, 1e-5, len(numbers))
        rise = (marked(answers + step)[0] - marked(answers - step)[0]).sum() / 2
        assert rise == pytest.approx(errors @ step[:, column], rel=1e-4, abs=1e-13)


def test_pitting_makes_a_stroke_ragged_and_leaves_the_paper_clean():
    ink = np.zeros((200, ROWS), np.uint8)
    ink[:, 16:19] = 255
    worn = pitted(ink, Chance(0))
    assert worn[:, 17].std() > 15
    assert worn[:, 17].mean() > 128
    assert not worn[:, :14].any()


@pytest.mark.parametrize("seed", range(5))
def test_softening_runs_close_strokes_together_and_keeps_their_strength(seed):
    ink = np.zeros((200, ROWS), np.uint8)
    ink[:, 14:17] = ink[:, 19:22] = 255
    stroke, between, paper = softened(ink, Chance(seed))[:, [15, 17, 3]].mean(axis=0)
    assert stroke > 200
    assert between > 40 > paper
