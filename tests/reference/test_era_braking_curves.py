"""The results of ERA's Braking Curves tool, judged by the script that comes with them."""

import shlex
import subprocess
import sys


def test_all_cases_agree_within_the_tolerances(shared):
    folder = shared / "reference" / "era-braking-curves"
    command = shlex.join([sys.executable, "-c", "from etcs_model.cli.main import main; main()"])
    done = subprocess.run(
        [sys.executable, folder / "compare.py", folder, "--command", command], capture_output=True, text=True
    )
    cases = len(list(folder.glob("*.expected.json")))
    assert cases >= 11
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.splitlines()[-1].startswith(f"{cases}/{cases} cases")
