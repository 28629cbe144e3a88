import _thread
import shutil
import subprocess
import sysconfig
import threading
from pathlib import Path

import nbclient
import nbformat
import pytest

import autolang

ROOT = Path(__file__).parents[2]
ENDLESS = "for i in 0..100000 { for j in 0..100000 { assert i + j >= 0 } }"


@pytest.fixture
def session():
    session = autolang.Session()
    session.run("nfa N = /(a|b)*abb/; grammar G { S -> aSb | ε }")
    return session


def test_plain_values_come_back_as_pythons_own(session):
    assert session.run("shortest(N); print(1)") == '"abb"\n1\n'
    assert session.eval("words(G, 4)") == ["", "ab", "aabb"]
    assert session.eval("count(/(a|b)*/, 100) - 1") == 2**100 - 1
    assert session.eval("shortest(N - N)") is None
    assert session.eval("w in G", w="ab") is True
    assert "w" not in session


@pytest.mark.parametrize("value", [True, -3, 2**70, "", 'a "b" \\ \n é', ["a", "b"], [[1], [2, 3]]])
def test_names_can_be_set_and_read(session, value):
    session["x"] = value
    assert session["x"] == value


def test_languages_have_operators(session):
    n, ends_in_b = session["N"], session.eval("/(a|b)*b/")
    assert "aabb" in n and "ab" not in n
    assert n <= ends_in_b and n < ends_in_b and ends_in_b >= n and n != ends_in_b
    assert n & ends_in_b == n and n | ends_in_b == ends_in_b and ~~n == n
    assert autolang.shortest(ends_in_b - n) == "b"
    assert str(n).startswith("nfa M {") and "<svg" in n._repr_svg_()
    session["M"] = autolang.minimize(n)
    assert session.eval("size(M)") == 4 and sorted(session) == ["G", "M", "N"]


def test_every_built_in_is_a_function_with_its_documentation(session):
    assert autolang.product(session["N"], session["N"], "and") == session["N"]
    assert autolang.verdict(autolang.prove("G <= /a*b*/", G=session["G"])) == "proved"
    assert "minimize(" in autolang.minimize.__doc__ and "minimize" in dir(autolang)
    assert not hasattr(autolang, "minimise")


def test_a_set_builder_keeps_the_functions_of_its_session(session):
    session.run("fn odd(n: int) -> bool { n % 2 == 1 }")
    language = session.eval("{ a^n | odd(n) }")
    assert "aaa" in language and autolang.words(language, 3) == ["a", "aaa"]
    with pytest.raises(ValueError, match="session"):
        autolang.Session()["L"] = language


def test_errors_carry_their_diagnostics_and_lose_nothing(session):
    with pytest.raises(autolang.AutoError, match="did you mean `minimize`") as caught:
        session.run("let x = 1\nminimise(N)")
    assert [(found.code, found.position) for found in caught.value.diagnostics] == [("unknown-name", (2, 1))]
    assert "x" not in session and "N" in session
    with pytest.raises(autolang.AutoError, match="undecidable"):
        _ = session["G"] == session["G"]
    with pytest.warns(autolang.AutoWarning, match="lacks"):
        session.run("dfa D { start: p; accept: q; p, a -> q }")
    with pytest.raises(TypeError):
        session["x"] = 1.5


def test_long_work_lets_other_threads_run_and_obeys_ctrl_c(session):
    # The timer's thread can only run if the lock is released.
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        session.run(ENDLESS)
    assert session.eval("shortest(N)") == "abb"
    with pytest.raises(autolang.AutoError, match="time limit"):
        autolang.Session(timeout=0.1).run(ENDLESS)


def test_files_are_loaded(session, tmp_path):
    autolang.save(session["N"], tmp_path / "n.jff")
    assert session.load(tmp_path / "n.jff") == session["N"]
    (tmp_path / "more.auto").write_text("let k = 2; k", encoding="utf-8")
    assert session.load(tmp_path / "more.auto") == "2\n" and session["k"] == 2


def test_a_class_is_graded(tmp_path):
    exercise = tmp_path / "exercise.auto"
    exercise.write_text('given regex R\ntest "words" 5 { assert R == /a*/ }', encoding="utf-8")
    (tmp_path / "class").mkdir()
    for name, answer in {"right": "a*", "wrong": "aa*"}.items():
        (tmp_path / "class" / f"{name}.auto").write_text(f"regex R = /{answer}/", encoding="utf-8")
    assert [row["score"] for row in autolang.grade(exercise, tmp_path / "class")] == [5, 0]
    with pytest.raises(autolang.AutoError, match="unreadable-file"):
        autolang.grade(tmp_path / "missing.auto", tmp_path / "class")


def test_the_command_is_installed():
    auto = shutil.which("auto", path=sysconfig.get_path("scripts"))
    done = subprocess.run([auto, "eval", "shortest(/ab*/); assert false"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, '"a"\n')


def test_the_sample_notebook_runs_in_a_kernel():
    notebook = nbformat.read(ROOT / "samples" / "notebook.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "&lt;svg" in shown[0]["text/html"] and "Subsets" in shown[0]["text/html"]
    assert "<svg" in shown[1]["image/svg+xml"]
    assert shown[2]["text/plain"] == "['abb', 'aabb', 'babb']"


def test_the_manual_is_true():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    exec(page.split("```python\n")[1].split("```")[0], {})
