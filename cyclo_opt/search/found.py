"""What a search found, before it is a `Front`. A worker of a stage search never loads pandas."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from cyclo_opt.config.schema import Scenario

if TYPE_CHECKING:
    from cyclo_opt.search.front import Front


@dataclass(frozen=True)
class Found:
    """As `Front`, but a stage's `designs` are rows of its variables, and `history` is a dict."""

    versions: dict[str, str]
    designs: Any
    history: dict[str, Any]
    nearest: dict[str, float] | None = None
    obstacles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def front(self, scenario: Scenario) -> "Front":
        import pandas as pd

        from cyclo_opt.cycloid.table import tabulate
        from cyclo_opt.search.front import Front, weight_of, with_choices

        config, designs = scenario.config, self.designs
        if config.searches_gearboxes:
            config = config.for_search()
        else:
            table = tabulate(config.stage(), config.constraints(), designs)
            weight = weight_of(config.objectives)
            designs = with_choices(
                table.sort_values(weight, kind="stable", ignore_index=True), config
            )
        designs.insert(0, "id", np.arange(len(designs), dtype=np.int64))
        designs.insert(1, "scenario", pd.Series(scenario.name, designs.index, dtype=str))
        fields = vars(self) | {"designs": designs, "history": pd.DataFrame(self.history)}
        return Front(scenario.name, config, group=scenario.group, swept=scenario.swept, **fields)
