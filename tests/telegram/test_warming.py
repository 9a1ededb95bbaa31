import subprocess
import sys

from tests.double.bots import ROOT, environment


def test_warming_up_builds_the_parser_of_every_grammar(tmp_path):
    command = [sys.executable, "-c", "from bot.telegram.warming import warm_up; warm_up()"]
    subprocess.run(command, env=environment({}) | {"XDG_CACHE_HOME": str(tmp_path)}, check=True)
    assert len(list(tmp_path.glob("pvbot/*"))) == len(list(ROOT.glob("grammar/**/*.lark")))
