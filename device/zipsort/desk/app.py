"""The desk's routes. Only the pages and the export are public; ``/api`` serves the pages."""

from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, jsonify, render_template, request
from werkzeug.exceptions import HTTPException

from zipsort.desk import export, reports, views
from zipsort.desk.coding import Coded, EntryError, Rules, StationRules
from zipsort.desk.guard import Guard, operator_name, protect
from zipsort.desk.queue import ReviewQueue
from zipsort.errors import ZipsortError
from zipsort.pictures import encode_picture, load_picture
from zipsort.station.journal import ConflictError, Journal
from zipsort.station.records import Action, Piece

MAX_BODY_BYTES = 512
MAX_ID = 2**63 - 1
_STATUS_OF_ERROR = {EntryError: 422, ConflictError: 409}


def create_app(state: Path, rules: StationRules, guard: Guard) -> Flask:
    desk = _Desk(state, rules)
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    app.before_request(guard.check)
    app.after_request(protect)
    app.register_error_handler(ZipsortError, _explain_fault)
    app.register_error_handler(HTTPException, _explain_refusal)

    app.get("/")(desk.page)
    app.get("/<any(live, setup):name>")(desk.page)
    app.get("/export.zip")(desk.export_zip)
    app.get("/api/review")(desk.review)
    app.get("/api/live")(desk.live)
    app.get("/api/status")(desk.status)
    app.get("/api/setup")(desk.setup)
    app.get("/api/pieces/<int:id>/<any(piece, whole, code):view>.jpg")(desk.picture)
    app.post("/api/pieces/<int:id>/decisions")(desk.decide)
    return app


class _Desk:
    """Each request opens the journal anew, since the station replaces a damaged one."""

    def __init__(self, state: Path, rules: StationRules) -> None:
        self._state, self._rules = state, rules
        self._queue = ReviewQueue()

    def page(self, name: str = "review") -> str:
        return render_template(f"{name}.html", page=name)

    def review(self) -> dict[str, Any]:
        country = self._rules.current().country
        with Journal(self._state) as journal:
            piece: Piece | None
            if wanted := _number("piece"):
                piece = _find(journal, wanted)
            else:
                seat = request.args.get("seat", "")
                piece = self._queue.next_for(seat, journal, after=_number("after"))
            return {
                "piece": piece and reports.piece_report(piece, country),
                "waiting": journal.count_open(),
                "form": country.form,
            }

    def decide(self, id: int) -> dict[str, Any]:
        action, revision, typed = _entry(request.get_json())
        rules = self._rules.current()
        with Journal(self._state) as journal:
            coded = _outcome(action, typed, _find(journal, id), rules)
            piece = journal.decide(
                id,
                action,
                revision=revision,
                code=coded.code if coded else None,
                bin=coded.bin if coded else None,
                operator=operator_name(),
            )
        return {
            "piece": reports.piece_report(piece, rules.country),
            "notice": coded and coded.notice,
        }

    def picture(self, id: int, view: str) -> Response:
        with Journal(self._state) as journal:
            piece = _find(journal, id)
        path, guess = views.kept_picture(piece, self._state), _number("guess")
        if path is None or (view == "code" and guess >= len(piece.reading.candidates)):
            abort(404, f"Piece {id} has no such picture.")
        image = load_picture(path)
        if view == "code":
            image = views.code_view(image, piece.reading, guess)
        elif view == "piece":
            image = views.piece_view(image, piece.reading)
        else:
            image = views.whole_view(image, piece.reading)
        content = encode_picture(views.turned(image, _number("turns")))
        return Response(content, mimetype="image/jpeg")

    def live(self) -> dict[str, Any]:
        with Journal(self._state) as journal:
            return reports.live_report(journal, self._rules.current().country)

    def status(self) -> dict[str, Any]:
        return reports.status_report(self._state)

    def setup(self) -> dict[str, Any]:
        return reports.setup_report(self._state)

    def export_zip(self) -> Response:
        with Journal(self._state) as journal:
            pieces = export.keyed_pieces(journal)
        return Response(
            export.zipped(export.data_set(pieces, self._rules.current().country)),
            mimetype="application/zip",
            headers={"Content-Disposition": "attachment; filename=keyed.zip"},
        )


def _number(name: str) -> int:
    value = request.args.get(name, 0, type=int)
    return min(max(value, 0), MAX_ID)


def _find(journal: Journal, id: int) -> Piece:
    return journal.piece(id) or abort(404, f"There is no piece {id}.")


def _entry(body: Any) -> tuple[Action, int, str]:
    match body:
        case {"action": str(action), "revision": int(revision)} if action in list(Action):
            return Action(action), revision, str(body.get("code", ""))
    raise EntryError("Send an action and a revision.")


def _outcome(action: Action, typed: str, piece: Piece, rules: Rules) -> Coded | None:
    if action == Action.KEYED:
        return rules.code(typed)
    if action == Action.NO_CODE:
        return Coded(None, rules.plan.reject_bin)
    if action == Action.WRONG and piece.status != "sorted":
        raise EntryError("Only a sorted piece can be marked as wrong.")
    return None


def _explain_fault(error: ZipsortError) -> tuple[Response, int]:
    return jsonify(error=str(error)), _STATUS_OF_ERROR.get(type(error), 503)


def _explain_refusal(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [header for header in error.get_headers() if header[0] != "Content-Type"]
    return jsonify(error=error.description), error.code or 500, headers
