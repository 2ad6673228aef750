"""Commands that validate and describe."""

import click

from xl_acoustics.cli.output import with_progress


@click.command()
def validate() -> None:
    """Work the published cases again, and print the deviations."""
    from xl_acoustics.operations import validation

    outcomes = [outcome for group in with_progress(validation.GROUPS, "Validating") for outcome in group()]
    click.echo(validation.markdown_table(outcomes), nl=False)
    if not all(outcome.passed for outcome in outcomes):
        raise SystemExit(1)


@click.command()
def functions() -> None:
    """Print the reference of the worksheet functions."""
    from xl_acoustics.operations.reference import reference_page

    click.echo(reference_page(), nl=False)


COMMANDS = (validate, functions)
