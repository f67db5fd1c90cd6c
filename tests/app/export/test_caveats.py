from gridward.app.cli.answering import deliver
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema.results.report import WrittenReport


def test_a_report_opens_with_the_few_that_matter_in_a_readers_words(capsys):
    grave = [
        Diagnostic("far", f"Station {n} is far.", fix="Pass {station}.", level=Level.DECISIVE)
        for n in range(7)
    ]
    grave.append(Diagnostic("left_out", "A line is left out.", level=Level.DECISIVE))
    mild = [Diagnostic("thin", f"Class {n} is thin.") for n in range(16)]
    made_up = Diagnostic("caveat", "The log is synthetic.", label="synthetic")
    report = WrittenReport(
        verdict="", warnings=[*mild, made_up, *grave], title="", files=[], failed=False, sections=[]
    )
    deliver(report, "json", context=None)
    out, err = capsys.readouterr()
    assert err.splitlines() == [
        "Warning: Station 0 is far.",
        "Warning: A line is left out.",
        *(f"Warning: Station {n} is far." for n in range(1, 5)),
        "Warning: It rests on synthetic data.",
        "--format json has these in full, and 19 further warnings, 2 of them as grave.",
    ]
    assert all(warning in out for warning in [*mild, *grave])
