"""A visitor without a browser. It speaks Streamlit's own protocol, so that the load measured is the server's."""

import json
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection

from rmwis.model import Instance

_PATIENCE_SECONDS = 120


class Visitor:
    def __init__(self, connection: ClientConnection, page: str = "") -> None:
        self._connection, self._page = connection, page
        self._states: dict[str, WidgetState] = {}
        self._elements: dict[tuple[int, ...], Element] = {}
        self._fragment = self._page_hash = ""
        self._edit_count = 0

    def open(self, query: str = "") -> float:
        """Each action returns the seconds until the page was complete."""
        seconds = self._run(query=query)
        asking = self._component("storage")
        if asking and json.loads(asking.bytes)["work"] is None:
            seconds += self._send("storage", {"visit": json.loads(asking.bytes)["visit"], "work": ""}, query)
        return seconds

    def edit(self, component: str, name: str, *details: Any) -> float:
        self._edit_count += 1
        edit = {"number": self._edit_count, "name": name, "details": details}
        return self._send(component, {"visit": self._data(component)["receipt"]["visit"], "edits": [edit]})

    def press(self, label: str) -> float:
        button = next(each.button for each in self._of_kind("button") if each.button.label == label)
        return self._run(WidgetState(id=button.id, trigger_value=True))

    def has_button(self, label: str) -> bool:
        return any(each.button.label == label for each in self._of_kind("button"))

    def refresh(self) -> float:
        """What a browser does by itself while a job runs."""
        return self._run(fragment=self._fragment)

    @property
    def answer(self) -> str:
        return "".join(each.html.body for each in self._of_kind("html") if 'class="answer"' in each.html.body)

    @property
    def instance(self) -> Instance:
        """As the canvas and the table show it."""
        table, edges = self._data("table"), self._data("canvas")["edges"]
        weights = {
            name: [float(row[column]) for row in table["weights"]] for column, name in enumerate(table["scenarios"])
        }
        return Instance.from_edges(table["labels"], [[table["labels"][end] for end in edge] for edge in edges], weights)

    @property
    def errors(self) -> list[str]:
        alerts = [each.alert.body for each in self._of_kind("alert") if each.alert.format == each.alert.ERROR]
        return alerts + [each.exception.message for each in self._of_kind("exception")]

    def _of_kind(self, kind: str) -> list[Element]:
        return [element for element in self._elements.values() if element.WhichOneof("type") == kind]

    def _component(self, name: str) -> Any:
        components = (each.bidi_component for each in self._of_kind("bidi_component"))
        return next((each for each in components if each.component_name == f"rmwis_{name}"), None)

    def _data(self, component: str) -> dict[str, Any]:
        return json.loads(self._component(component).bytes)

    def _send(self, component: str, message: dict[str, Any], query: str = "") -> float:
        widget = self._component(component).id
        self._states[widget] = WidgetState(id=widget, json_value=json.dumps({"message": message}))
        return self._run(query=query)

    def _run(self, *triggers: WidgetState, query: str = "", fragment: str = "") -> float:
        request, started = BackMsg(), time.perf_counter()
        run = request.rerun_script
        run.page_name, run.query_string, run.fragment_id, run.context_info.locale = self._page, query, fragment, "en"
        run.page_script_hash = self._page_hash
        run.widget_states.widgets.extend([*self._states.values(), *triggers])
        self._connection.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(self._connection.recv(_PATIENCE_SECONDS))
            kind = reply.WhichOneof("type")
            if kind == "new_session" and not reply.metadata.run.fragment_ids:
                self._elements, self._fragment = {}, ""
            elif kind == "delta" and reply.delta.HasField("new_element"):
                self._elements[tuple(reply.metadata.delta_path)] = reply.delta.new_element
            elif kind == "navigation":
                self._page_hash = reply.navigation.page_script_hash
            elif kind == "auto_rerun":
                self._fragment = reply.auto_rerun.fragment_id
            elif kind == "script_finished" and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - started
