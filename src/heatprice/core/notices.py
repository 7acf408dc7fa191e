"""What the user should know about a result. It is said at once, and repeated in the report."""

import sys
from dataclasses import dataclass, field


@dataclass
class Notices:
    quiet: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, *lines: str) -> None:
        """How the input was read and what was assumed."""
        for line in lines:
            if line not in self.notes:
                self.notes.append(line)
                if not self.quiet:
                    print(line, flush=True)

    def warn(self, *lines: str) -> None:
        """What may make the result wrong."""
        for line in lines:
            if line not in self.warnings:
                self.warnings.append(line)
                if not self.quiet:
                    print(f"warning: {line}", file=sys.stderr, flush=True)

    def as_dict(self) -> dict[str, list[str]]:
        """For a result's JSON file."""
        return {"notes": self.notes, "warnings": self.warnings}
