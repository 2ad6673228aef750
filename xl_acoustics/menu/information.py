"""The items that only show something."""

from xl_acoustics._version import VERSION
from xl_acoustics.hosts.exchange import HEADING
from xl_acoustics.hosts.menu import GROUPS
from xl_acoustics.menu.program import Program
from xl_acoustics.menu.running import run
from xl_acoustics.menu.snapshot import take_snapshot

_HOW_TO_START = (
    "1. Choose New, blank, and then the kind of job. Room pair is for the wall or floor between two rooms.",
    "2. Type or choose in the yellow cells. The line under the sheet's title says what to enter next.",
    "3. Read the result and the verdict on Summary. Checks has all warnings and notes.",
    "4. Choose Report to write the client's document.",
    "The manual is in the folder that you installed from. Begin with first-room-pair.md, in docs.",
)


def audit(program: Program) -> None:
    """Show whether the workbook's formulas are intact, its results, and all that its checks say."""
    snapshot = take_snapshot(program)
    done = run(program, "Calculating", "calc", "--as-page", snapshot.path)
    if not done.results:
        raise done.as_error()
    links = [f"\n{HEADING}Links", done.remarks] if done.remarks else []
    program.show_list("\n".join([f"Audit of {snapshot.original.name}", done.results, *links]))


def explain(program: Program) -> None:
    """Show what the cell of the cursor does, and where its value comes from."""
    snapshot = take_snapshot(program)
    done = run(program, "Calculating", "explain", "--", snapshot.path, str(snapshot.original.cursor))
    if not done.is_well:
        raise done.as_error()
    program.say(done.results)


def show_help(program: Program) -> None:
    """Show how to start, the menu's items, and the worksheet functions."""
    from xl_acoustics.functions import REGISTRY  # slow to import

    lines = [f"xl_acoustics {VERSION}", "", f"{HEADING}How to start", *_HOW_TO_START]
    for title, group in GROUPS.items():
        lines += ["", f"{HEADING}The menu: {title}"]
        for item in group:
            lines.append(f"{item.label.rstrip('…')}: {item.help}")
            inner = [f"      {each.label.rstrip('…')}: {each.help}" for each in item.items]
            lines += [line for line in inner if line not in lines]  # both kinds of New offer the same templates
    lines += [
        "",
        f"{HEADING}Worksheet functions",
        "They work in any sheet of your own. An argument in [ ] is optional.",
    ]
    for _, function in sorted(REGISTRY.items()):
        lines += ["", function.signature, f"      {function.summary}"]
    program.show_list("\n".join(lines))
