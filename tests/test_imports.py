"""The device package stands alone, and its layers import one way."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import zipsort

PACKAGE = Path(zipsort.__file__).parent
BASE = {"zipsort", "numpy", "cv2", "onnxruntime"}
EXTRAS = {"picamera2", "libcamera", "gpiozero", "paho", "flask", "werkzeug", "waitress"}
LAYERS = [
    {"features"},
    {"vision", "model", "postal"},
    {"reader"},
    {"station", "desk"},
    {"cli"},
]


def imports_of(path):
    """Every module that a file imports, inside functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_device_names_no_training_library():
    named = {name.split(".")[0] for path in PACKAGE.rglob("*.py") for name in imports_of(path)}
    assert named - sys.stdlib_module_names - EXTRAS == BASE


def test_reading_a_picture_loads_no_training_library_and_no_extra():
    script = (
        "import sys, numpy, zipsort, zipsort.cli\n"
        "zipsort.Reader().read(numpy.zeros((99, 99), 'uint8'))\n"
        "print(*{name.split('.')[0] for name in sys.modules})"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    training = {"zipsort_train", "sklearn", "skl2onnx", "onnx", "scipy", "skimage", "matplotlib"}
    assert "cv2" in loaded
    assert not loaded & (training | EXTRAS | {"PIL"})


def test_no_layer_imports_a_higher_one():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}
    upward = [
        f"{path.relative_to(PACKAGE)} imports {name}"
        for path in PACKAGE.rglob("*.py")
        if (own := Path(path.relative_to(PACKAGE).parts[0]).stem) in height
        for name in imports_of(path)
        if name.startswith("zipsort.") and height.get(name.split(".")[1], -1) > height[own]
    ]
    assert upward == []


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="this Python is new enough for training")
def test_training_names_the_python_that_it_needs():
    command = [Path(sys.executable).with_name("zipsort-train"), "--help"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 1
    assert run.stderr.startswith("zipsort-train: this is Python 3.")
    assert "needs 3.14" in run.stderr
