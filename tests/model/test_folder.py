import hashlib
import io
import json
import shutil

import numpy as np
import pytest

import zipsort
from mail_kit import envelope, on_tray
from zipsort.model.classifier import SHIPPED, Classifier
from zipsort.model.folder import _own_checksum


@pytest.fixture
def model(tmp_path):
    return shutil.copytree(SHIPPED / "latin", tmp_path / "copy")


def rewrite_manifest(model, change, resign=False):
    manifest = json.loads((model / "model.json").read_text())
    change(manifest)
    if resign:
        manifest["checksums"]["model.json"] = _own_checksum(manifest)
    (model / "model.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize(
    "name",
    [
        "model.json",
        "weights.npz",
        "model.onnx",
        "finder/scout/weights.npz",
        "lines/transcriber/model.onnx",
        "lines/proofreader/weights.npz",
    ],
)
@pytest.mark.parametrize("harm", ["cut", "empty", "gone"])
def test_a_damaged_model_is_refused_by_name(model, name, harm):
    content = (model / name).read_bytes()
    (model / name).unlink()
    if harm != "gone":
        (model / name).write_bytes(content[: len(content) // 2 if harm == "cut" else 0])
    with pytest.raises(zipsort.ModelError, match="copy"):
        zipsort.Reader(model=model)


def test_weights_of_another_model_are_refused(model):
    shutil.copy(SHIPPED / "farsi" / "weights.npz", model)
    with pytest.raises(zipsort.ModelError, match=r"weights\.npz.*another model"):
        zipsort.Reader(model=model)


def test_a_newer_format_asks_for_an_upgrade(model):
    rewrite_manifest(model, lambda manifest: manifest.update(format=2))
    with pytest.raises(zipsort.ModelError, match="upgrade zipsort"):
        zipsort.Reader(model=model)


def test_reordered_classes_are_refused(model):
    rewrite_manifest(model, lambda manifest: manifest["classes"].reverse())
    with pytest.raises(zipsort.ModelError, match=r"model\.json"):
        zipsort.Reader(model=model)


def test_a_manifest_saved_by_an_editor_still_opens(model):
    text = (model / "model.json").read_text().replace("\n", "\r\n")
    (model / "model.json").write_bytes(text.encode("utf-8-sig"))
    assert Classifier(model).classes == Classifier("latin").classes


def test_nothing_is_unpickled(model):
    pickled = io.BytesIO()
    np.savez(pickled, **{"0.weights": np.array([{}], object)})
    (model / "weights.npz").write_bytes(pickled.getvalue())
    checksum = hashlib.sha256(pickled.getvalue()).hexdigest()
    rewrite_manifest(model, lambda m: m["checksums"].update({"weights.npz": checksum}), resign=True)
    with pytest.raises(zipsort.ModelError, match="allow_pickle=False"):
        Classifier(model)


def test_a_model_with_a_finder_and_no_transcriber_reads_glyph_by_glyph(model):
    shutil.rmtree(model / "lines")
    reader = zipsort.Reader(model=model, min_confidence=0.8)
    reading = reader.read(on_tray(envelope("Boston MA 02115-3407"), 200))
    assert reading.code == "02115"
    assert [digit.text for digit in reading.candidates[0].digits] == list("02115")
    assert reader.read(envelope("Portland Oregon")).status == "rejected"
    assert reader.read(envelope("Portland OR 5035550143")).status == "rejected"


def test_a_model_with_a_transcriber_and_no_proofreader_reads_whole_lines(model):
    shutil.rmtree(model / "lines" / "proofreader")
    assert zipsort.Reader(model=model).read(envelope("Boston MA 02115-3407")).code == "02115"


def test_a_model_of_letters_cannot_read_codes():
    with pytest.raises(zipsort.ModelError, match="does not read digits"):
        zipsort.Reader(model="print")


def test_shipped_weight_files_are_small():
    sizes = [path.stat().st_size for path in SHIPPED.rglob("*") if path.suffix in (".npz", ".onnx")]
    assert len(sizes) == 38
    assert max(sizes) <= 1_000_000
