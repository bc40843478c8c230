import json

from zipsort_train.bench import reading
from zipsort_train.cli import main


def test_the_benchmark_reports_every_stage_and_names_absent_peers(monkeypatch, capsys):
    monkeypatch.setattr(reading, "installed_peers", dict)
    monkeypatch.setattr(reading, "one_thread", lambda: None)  # It would outlast the test.
    assert main(["bench", "--frames", "1"]) == 0
    out, err = capsys.readouterr()
    for backend in ("onnx", "numpy"):
        stages = json.loads(out)["decoded_frame"][backend]["mean_ms_by_stage"]
        assert list(stages) == [*reading.STAGES, "other"]
    assert "tesseract is not installed" in err
