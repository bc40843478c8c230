"""The model folder format: ``model.json``, ``weights.npz`` and ``model.onnx``."""

import hashlib
import io
import json
import zipfile
import zlib
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np

from zipsort import features
from zipsort.arrays import Array
from zipsort.errors import ModelError
from zipsort.model import layers
from zipsort.model.network import Network

FORMAT_VERSION = 1
MANIFEST, WEIGHTS, GRAPH = "model.json", "weights.npz", "model.onnx"
_CURE = "copy the whole model folder again, or train it anew"
_PLAIN_FIELDS = ("recipe", "inputs", "input_type", "score_unit", "script")


def write_folder(folder: Path, network: Network, graph: bytes) -> None:
    """Store a network with its ONNX graph. The manifest goes last, as it vouches for the rest."""
    arrays: dict[str, Any] = {}
    described = []
    for index, layer in enumerate(network.layers):
        values = {field.name: getattr(layer, field.name) for field in fields(layer)}
        held = {key: value for key, value in values.items() if isinstance(value, np.ndarray)}
        arrays |= {f"{index}.{key}": value for key, value in held.items()}
        settings = {key: value for key, value in values.items() if key not in held}
        described.append({"kind": layer.name, "settings": settings, "arrays": list(held)})
    weights = io.BytesIO()
    np.savez_compressed(weights, **arrays)
    files = {WEIGHTS: weights.getvalue(), GRAPH: graph}
    kind = network.features
    manifest = {
        "format": FORMAT_VERSION,
        **{name: getattr(network, name) for name in _PLAIN_FIELDS},
        "classes": network.classes,
        "input_names": network.input_names,
        "features": {"kind": kind.name, "settings": asdict(kind)} if kind else None,
        "layers": described,
        "checksums": {name: _checksum(content) for name, content in files.items()},
    }
    manifest["checksums"][MANIFEST] = _own_checksum(manifest)
    files[MANIFEST] = (json.dumps(manifest, indent=2) + "\n").encode()
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def read_folder(folder: Path) -> tuple[Network, bytes]:
    """Load and verify a network and its ONNX graph. Nothing is unpickled."""
    try:
        manifest = json.loads(_read(folder / MANIFEST))
        if manifest["format"] > FORMAT_VERSION:
            raise ModelError(
                f"{folder}: the model has format {manifest['format']} and this zipsort reads "
                f"up to {FORMAT_VERSION}; upgrade zipsort"
            )
        files = {name: _read(folder / name) for name in (WEIGHTS, GRAPH)}
        found = {name: _checksum(content) for name, content in files.items()}
        for name, checksum in (found | {MANIFEST: _own_checksum(manifest)}).items():
            if manifest["checksums"][name] != checksum:
                raise ModelError(
                    f"{folder / name}: damaged, edited or from another model "
                    f"(wrong checksum); {_CURE}"
                )
        with np.load(io.BytesIO(files[WEIGHTS]), allow_pickle=False) as arrays:
            return _network(folder, manifest, dict(arrays)), files[GRAPH]
    except ModelError:
        raise
    except (ValueError, KeyError, TypeError, zipfile.BadZipFile, zlib.error) as error:
        raise ModelError(f"{folder}: the model is damaged ({error}); {_CURE}") from error


def _network(folder: Path, manifest: dict[str, Any], arrays: dict[str, Array]) -> Network:
    def build(kinds: dict[str, Any], entry: dict[str, Any], **held: Array) -> Any:
        if entry["kind"] not in kinds:
            raise ModelError(
                f"{folder}: the model uses '{entry['kind']}', which this zipsort lacks; "
                "upgrade zipsort"
            )
        settings = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in entry["settings"].items()
        }
        return kinds[entry["kind"]](**settings, **held)

    return Network(
        **{name: manifest[name] for name in _PLAIN_FIELDS},
        classes=tuple(manifest["classes"]),
        input_names=tuple(manifest.get("input_names", ())),
        features=build(features.KINDS, manifest["features"]) if manifest["features"] else None,
        layers=tuple(
            build(layers.KINDS, entry, **{key: arrays[f"{index}.{key}"] for key in entry["arrays"]})
            for index, entry in enumerate(manifest["layers"])
        ),
    )


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}; {_CURE}") from error


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _own_checksum(manifest: dict[str, Any]) -> str:
    """Covers the manifest's values, not its spelling, so an editor may save it again."""
    values = {key: value for key, value in manifest.items() if key != "checksums"}
    return _checksum(json.dumps(values, sort_keys=True).encode())
