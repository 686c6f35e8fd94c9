"""How a result draws itself. It only names its view, so that Plotly and the views load when a picture is asked for."""

import json
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Drawable:
    _VIEW: ClassVar[str]
    """A function from this object to its figure, as "module:function"."""

    def plot(self) -> "Figure":
        """This object as a Plotly figure, to show, change or save. A notebook shows it unasked."""
        return resolve_name(self._VIEW)(self)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        """JupyterLab and VS Code draw this with no network."""
        return {"application/vnd.plotly.v1+json": json.loads(self.plot().to_json())}

    def _repr_html_(self) -> str:
        """The figure as HTML, for the notebooks that cannot show Plotly's own format."""
        return self.plot().to_html(full_html=False, include_plotlyjs="cdn")
