"""What a search found, before it is a `Front`. A worker never loads pandas."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from cyclo_opt.config.schema import Config, Scenario
from cyclo_opt.search.space import weight_of

if TYPE_CHECKING:
    import pandas as pd

    from cyclo_opt.search.front import Front


@dataclass(frozen=True)
class Found:
    """As `Front`, but `designs` are what the model scores, and `history` is a dict.

    `reasons` are the columns that say what sizes each gearbox.
    """

    versions: dict[str, str]
    designs: Any
    history: dict[str, Any]
    nearest: dict[str, float] | None = None
    obstacles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    reasons: dict[str, Any] = field(default_factory=dict)

    def front(self, scenario: Scenario) -> "Front":
        import pandas as pd

        from cyclo_opt.search.front import Front

        config = scenario.config
        if config.searches_gearboxes:
            designs = self._gearboxes(config := config.for_search())
        else:
            designs = self._stages(config)
        designs.insert(0, "id", np.arange(len(designs), dtype=np.int64))
        designs.insert(1, "scenario", pd.Series(scenario.name, designs.index, dtype=str))
        return Front(
            scenario.name, config, designs, pd.DataFrame(self.history), scenario.group,
            scenario.swept, self.nearest, self.obstacles, self.versions, self.notes,
        )  # fmt: skip

    def _stages(self, config: Config) -> "pd.DataFrame":
        from cyclo_opt.cycloid.table import tabulate
        from cyclo_opt.search.front import with_choices

        table = tabulate(config.stage(), config.constraints(), self.designs)
        weight = weight_of(config.objectives)
        return with_choices(table.sort_values(weight, kind="stable", ignore_index=True), config)

    def _gearboxes(self, config: Config) -> "pd.DataFrame":
        from cyclo_opt.config.requirement import requirement_of
        from cyclo_opt.machine.model import GearboxModel
        from cyclo_opt.search.table import gearbox_table

        table = gearbox_table(GearboxModel(requirement_of(config)).score(self.designs))
        # With nothing found, the nearest design still gives the table its columns.
        return table.iloc[:0] if self.nearest else table.assign(**self.reasons)
