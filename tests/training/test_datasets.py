import gzip
import io

import cv2
import numpy as np
import pytest

from zipsort.errors import ConfigError, ZipsortError
from zipsort_train.datasets import load_glyphs

LABELS = ["0", "1", "7"]
IMAGES = np.zeros((3, 16, 16), np.uint8)
cv2.circle(IMAGES[0], (8, 8), 5, 255, 1, cv2.LINE_AA)
IMAGES[0, 3, 8] = IMAGES[1, 2:14, 7:9] = IMAGES[2, 2:4, 3:12] = IMAGES[2, 2:14, 10:12] = 255


def npz(**arrays):
    content = io.BytesIO()
    np.savez(content, **{"images": IMAGES, "labels": LABELS} | arrays)
    return content.getvalue()


def idx(array):
    return bytes([0, 0, 8, array.ndim]) + np.array(array.shape, ">u4").tobytes() + array.tobytes()


def usps(separator=" "):
    rows = np.column_stack([np.array(LABELS, float), IMAGES.reshape(3, -1) / 127.5 - 1])
    return "".join(separator.join(f"{value:.4f}" for value in row) + " \n" for row in rows)


def assert_is_the_set(glyphs):
    assert glyphs.labels.tolist() == LABELS
    np.testing.assert_array_equal(glyphs.images, IMAGES)


FILES = {
    "npz": npz(),
    "dark on light": npz(images=255 - IMAGES),
    "floats": npz(images=IMAGES / 255, labels=[0.0, 1.0, 7.0]),
    "flat": npz(images=IMAGES.reshape(3, -1).astype(int), labels=[[0], [1], [7]]),
    "one channel": npz(images=IMAGES[..., None], labels=np.array(LABELS, "S")),
    "colour": npz(images=np.stack([IMAGES] * 3, axis=3)),
    "16 bits": npz(images=IMAGES.astype(np.uint16) * 257),
    "usps": usps().encode(),
    "usps packed": gzip.compress(usps().encode()),
    "usps from Windows": usps("\t").replace("\n", "\r\n\r\n").encode("utf-16"),
    "usps with commas": usps(",").encode("utf-8-sig"),
}


@pytest.mark.parametrize("form", FILES)
def test_every_form_of_a_file_gives_the_same_glyphs(form, tmp_path):
    (tmp_path / "set").write_bytes(FILES[form])
    assert_is_the_set(load_glyphs(tmp_path / "set"))


def test_writers_are_kept_through_a_draw(tmp_path):
    (tmp_path / "set.npz").write_bytes(npz(labels=list("aab"), writers=[5, 5, 9]))
    drawn = load_glyphs(tmp_path / "set.npz").sample(1)
    assert (drawn.labels.tolist(), drawn.writers.tolist()) == (["a", "b"], [5, 9])


@pytest.mark.parametrize(
    ("images", "labels"),
    [
        ("a-images-idx3-ubyte.gz", "a-labels-idx1-ubyte"),
        ("Images.idx3-ubyte", "Labels.idx1-ubyte.gz"),
    ],
)
def test_idx_labels_are_found_beside_the_images(images, labels, tmp_path):
    def write(name, array):
        (tmp_path / name).write_bytes(gzip.compress(idx(array)) if ".gz" in name else idx(array))

    write(images, IMAGES)
    with pytest.raises(ConfigError, match="labels are not beside it"):
        load_glyphs(tmp_path / images)
    write(labels, np.uint8([0, 1, 7]))
    assert_is_the_set(load_glyphs(tmp_path / images))
    with pytest.raises(ConfigError, match="give the images file"):
        load_glyphs(tmp_path / labels)


def write_classes(folder, pictures):
    for label, picture in zip(LABELS, pictures, strict=True):
        (folder / label).mkdir()
        cv2.imwrite(str(folder / label / "a.PNG"), picture)
        (folder / label / "Thumbs.db").write_text("not a picture")


def test_class_folders_may_mix_polarities(tmp_path):
    write_classes(tmp_path, [255 - IMAGES[0], IMAGES[1], cv2.merge([255 - IMAGES[2]] * 3)])
    assert_is_the_set(load_glyphs(tmp_path))


def test_grey_grainy_paper_becomes_black(tmp_path):
    grain = np.random.default_rng(0).integers(-6, 7, IMAGES.shape)
    write_classes(tmp_path, (190 - 0.5 * IMAGES + grain).astype(np.uint8))
    glyphs = np.array(load_glyphs(tmp_path).images)
    assert glyphs[IMAGES == 0].max() < 10
    assert glyphs[IMAGES == 255].min() > 200


def test_a_tight_crop_that_is_mostly_ink_follows_the_other_pictures(tmp_path):
    bold = np.full((16, 6), 255, np.uint8)
    bold[4:, 0] = 0
    write_classes(tmp_path, [255 - IMAGES[0], 255 - bold, 255 - IMAGES[2]])
    np.testing.assert_array_equal(load_glyphs(tmp_path).images[1], bold)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"hello", "line 1"),
        ((usps() + "3 0.5\n").encode(), "line 4"),
        (npz()[:-40], "cut off"),
        (gzip.compress(npz())[:-40], "cut off"),
        (idx(IMAGES)[:-1], "cut off"),
        (npz(labels=np.array(LABELS, object)), "Python objects"),
        (npz(labels=["0"]), "3 images"),
        (npz(labels=[0.5, 1, 2]), "fractions"),
        (npz(images=np.zeros((3, 7))), "shape"),
        (npz(images=np.full((3, 4, 4), np.nan)), "NaN"),
        (npz().replace(b"images", b"photos"), "holds photos"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(content, cause, tmp_path):
    (tmp_path / "bad.set").write_bytes(content)
    with pytest.raises(ConfigError, match=rf"bad\.set.*{cause}"):
        load_glyphs(tmp_path / "bad.set")


def test_a_missing_path_an_empty_folder_and_a_broken_picture_are_named(tmp_path):
    with pytest.raises(ConfigError, match="nowhere: No such file"):
        load_glyphs(tmp_path / "nowhere")
    with pytest.raises(ConfigError, match="no pictures in class folders"):
        load_glyphs(tmp_path)
    write_classes(tmp_path, IMAGES)
    (tmp_path / "7" / "broken.png").write_bytes(b"")
    with pytest.raises(ZipsortError, match=r"broken\.png"):
        load_glyphs(tmp_path)


@pytest.mark.parametrize("form", ["npz", "usps", "usps packed", "idx"])
def test_random_damage_is_read_or_refused_but_never_crashes(form, tmp_path):
    random, path, refused = np.random.default_rng(0), tmp_path / "images", 0
    (tmp_path / "labels").write_bytes(idx(np.uint8([0, 1, 7])))
    for _ in range(150):
        content = np.frombuffer(FILES.get(form, idx(IMAGES)), np.uint8).copy()
        content[random.integers(0, random.choice([16, len(content)]), 2)] = random.integers(0, 256)
        path.write_bytes(content.tobytes())
        try:
            glyphs = load_glyphs(path)
            assert len(glyphs.images) == len(glyphs.labels)
        except ConfigError:
            refused += 1
    assert refused
