"""The largest instance that is accepted. Readers and generators check a size before they allocate it."""

from dataclasses import dataclass

from rmwis.model.errors import InputError, quoted

LARGEST_WEIGHT = 1e100
"""Far enough below the largest float that no sum or square of weights overflows."""


@dataclass(frozen=True)
class Limits:
    vertices: int = 1_000_000
    edges: int = 10_000_000
    scenarios: int = 5_000
    weights: int = 50_000_000
    """Vertices × scenarios."""
    file_bytes: int = 1_000_000_000

    def check(self, *, vertices: int = 0, edges: int = 0, scenarios: int = 0, file_bytes: int = 0) -> None:
        for count, limit, unit in (
            (vertices, self.vertices, "vertices"),
            (edges, self.edges, "edges"),
            (scenarios, self.scenarios, "scenarios"),
            (vertices * scenarios, self.weights, "weights (vertices × scenarios)"),
            (file_bytes, self.file_bytes, "bytes"),
        ):
            if count > limit:
                size = f"{count:,}" if count < 10**30 else quoted(count)
                raise InputError(f"Too large: {size} {unit}. The limit is {limit:,} {unit}.")

    def check_listed_edges(self, count: int) -> None:
        """Refuses too many edges as a file lists them, where each may stand in both directions."""
        if count > 2 * self.edges:
            self.check(edges=count)

    @property
    def line_characters(self) -> int:
        """Room for a number or a short label for every vertex."""
        return 100_000 + 25 * self.vertices


LIMITS = Limits()
UPLOAD_LIMITS = Limits(vertices=200_000, edges=2_000_000, scenarios=5_000, weights=5_000_000, file_bytes=50_000_000)
"""For whatever a visitor of the app brings or generates: a whole class may share the server's memory."""
