"""The example descriptions, which are made up, under the 1986 lowland wind."""

from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.workspace import Workspace
from gridward.schema.results.base import Report


def design_findings(workspace: Workspace) -> dict[str, Report]:
    return {
        "Made-up tower design": workspace.design_tower(EXAMPLES["tower"]),
        "Made-up line design": workspace.design_line(description=EXAMPLES["line"]),
    }
