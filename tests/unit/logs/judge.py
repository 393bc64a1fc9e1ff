# Prints what fail2ban itself finds. Reads [[filter, options, lines]] and writes [[[line number, address]]].
import json, logging, sys
from fail2ban.client.filterreader import FilterReader
from fail2ban.server.filter import Filter

logging.disable(logging.CRITICAL)
shared = {}

def judge(name, options, lines):
    reader = FilterReader(name, "jail", options, share_config=shared, basedir="/etc/fail2ban")
    reader.read()
    reader.getOptions(None)
    values = reader.getCombined()
    runner = Filter(None, useDns="raw")
    runner.checkFindTime = False
    runner.setMaxLines(values.get("maxlines") or 1)
    runner.prefRegex = values.get("prefregex")
    if values.get("datepattern"):
        runner.setDatePattern(values["datepattern"])
    for option, add in ("failregex", runner.addFailRegex), ("ignoreregex", runner.addIgnoreRegex):
        for expression in filter(None, (values.get(option) or "").split("\n")):
            add(expression)
    return [
        [number, groups.get("ip4") or groups.get("ip6")]
        for number, line in enumerate(lines, 1) if line.strip()
        for _, _, _, groups in runner.processLine(line) if groups.get("ip4") or groups.get("ip6")
    ]

json.dump([judge(*case) for case in json.load(sys.stdin)], sys.stdout)
