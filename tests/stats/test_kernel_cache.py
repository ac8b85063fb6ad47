import os
import shutil
import subprocess
import sys

from dbt_runs import ROOT

KERNEL = "from tbcast._compiling import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"


def test_a_change_in_another_files_kernel_is_what_runs(tmp_path):
    package = tmp_path / "tbcast"
    package.mkdir()
    shutil.copy(ROOT / "python_models/tbcast/_compiling.py", package)
    (package / "__init__.py").touch()
    (package / "a.py").write_text(KERNEL.format("from tbcast.b import inner", "outer", "inner()"))
    for value in (1, 22):
        (package / "b.py").write_text(KERNEL.format("", "inner", value))
        command = [sys.executable, "-c", "from tbcast.a import outer; print(outer())"]
        found = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(tmp_path)})
        assert int(found) == value
    assert list(package.glob("__pycache__/a.outer*.nbi"))
