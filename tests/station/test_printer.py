"""The printer is a pseudo-terminal or a pipe."""

import fcntl
import os
import select
import termios
from contextlib import closing

import pytest

from station.stage import outcome
from zipsort.config import PrinterConfig
from zipsort.station.journal import Journal
from zipsort.station.outputs.printer import Printer
from zipsort.station.records import Action


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(path := tmp_path / "lp0")
    return path


def plug_in(pipe):
    return os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0)


@pytest.fixture
def printing(pipe, recorders, health, clock):
    def start(**settings):
        recorder = recorders()
        printer = Printer(PrinterConfig(**{"device": pipe} | settings), recorder, health, clock)
        printer.sort = lambda *words: printer.announce(recorder.record(outcome(*words)), None)
        return closing(printer)

    return start


def test_a_label_has_bin_code_and_id_and_no_command_from_a_name(pipe, printing):
    with plug_in(pipe) as paper, printing() as printer:
        printer.sort("02134", "Köln\x1bp Łęg")
        assert paper.read() == (
            b"\x1b@\x1bt\x00\x1ba\x01"
            b"\x1d!\x22K\x94lnp ?eg\n\x1d!\x1102134\n\x1d!\x00#1 sorted\n"
            b"\x1bd\x06\x1dV\x00"
        )


def test_a_serial_line_gets_its_speed_and_untranslated_lines(printing):
    far, near = os.openpty()
    with printing(device=os.ttyname(near), format="line", baud=19200) as printer:
        printer.sort(None)
        assert select.select([far], [], [], 60)[0]
        assert os.read(far, 99) == b"1\trejected\t\treject\r\n"
        assert termios.tcgetattr(near)[5] == termios.B19200
    os.close(far)
    os.close(near)


def test_a_jam_stalls_nothing_is_reported_and_tears_no_label(pipe, printing, health, clock, caplog):
    with plug_in(pipe) as paper, printing(format="line") as printer:
        fcntl.fcntl(paper, fcntl.F_SETPIPE_SZ, 4096)
        for _ in range(110):
            printer.sort("12345", "b" * 1000)
            clock.sleep(0.1)
        assert "takes no data" in health.parts["printer"]
        assert "label of piece 6 is dropped" in caplog.text
        printed = b""
        while more := paper.read():
            printed += more
            printer.tend()
        numbers = [*range(1, 6), *range(11, 111)]
        assert printed == b"".join(b"%d\tsorted\t12345\t%b\r\n" % (n, b"b" * 1000) for n in numbers)
        assert health.parts["printer"] is None


def test_labels_wait_for_a_printer_that_is_unplugged(pipe, printing, health, clock):
    with printing(format="line") as printer:
        assert "check power" in health.parts["printer"]
        for number in (1, 2):
            printer.sort("12345")
            clock.sleep(5)
            with plug_in(pipe) as paper:
                printer.tend()
                assert paper.read() == b"%d\tsorted\t12345\t1\r\n" % number


def test_a_mistyped_device_is_neither_made_nor_overwritten(tmp_path, printing, health):
    (tmp_path / "plan.csv").write_text("precious")
    for name in ("lp7", "plan.csv"):
        with printing(device=tmp_path / name) as printer:
            printer.sort("12345")
        assert name in health.parts["printer"]
    assert not (tmp_path / "lp7").exists()
    assert (tmp_path / "plan.csv").read_text() == "precious"


def test_decisions_are_printed_once_even_if_made_while_stopped(pipe, printing, state):
    with plug_in(pipe) as paper:
        with printing(format="line") as printer, Journal(state) as journal:
            printer.sort(None)
            keyed = journal.decide(1, Action.KEYED, revision=0, code="02134", bin="0")
            printer.tend()
        with Journal(state) as journal:
            journal.decide(1, Action.UNDO, revision=keyed.revision)
        with printing(format="line"):
            lines = paper.read().splitlines()
    assert lines == [b"1\trejected\t\treject", b"1\tkeyed\t02134\t0", b"1\tundo\t\t"]
