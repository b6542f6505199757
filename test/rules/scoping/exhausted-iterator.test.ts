import { expect, test } from "vitest";
import { expectFindings } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { quiet, withoutFix } = tablesFor("exhausted-iterator");

withoutFix({
  "a CSV reader that is counted first": `
    import csv
    def load(file):
        reader = csv.DictReader(file)
        total = sum(1 for _ in reader)
        for row in reader:  # !
            show(row, total)
  `,
  "a path's glob": `
    from pathlib import Path
    def show(folder):
        files = Path(folder).glob("*.txt")
        print(len(list(files)))
        return sorted(files)  # !
  `,
  "a group of groupby": `
    from itertools import groupby
    def report(words):
        for size, group in groupby(words, key=len):
            count = len(list(group))
            print(count, ", ".join(group))  # !
  `,
  "drained by a call, then by a loop": `
    def f(lines):
        values = map(float, lines)
        top = max(values)
        for index, value in enumerate(values):  # !
            show(index, value / top)
  `,
  "searched, then looped over": `
    def f(text):
        tags = filter(None, text.split(";"))
        if "game" not in tags:
            return
        return [tag.title() for tag in tags]  # !
  `,
  "the inner clause of a comprehension": `
    import itertools as it
    def f(rows, a, b):
        pairs = it.product(a, b)
        return [(row, pair) for row in rows for pair in pairs]  # !
  `,
  "a generator function's result": `
    def walk(top):
        yield top
    def f(top):
        paths = walk(top)
        print(", ".join(paths))
        return sorted(paths)  # !
  `,
  "an iterator that a caller passes": `
    def draw(axes, limits):
        for axis in axes:
            axis.set([low for low in limits])  # !
    def f(axes, lows, highs):
        limits = zip(lows, highs)
        draw(axes, limits=limits)
  `,
  "a reversed list that a second loop starts again": `
    def f(chain, seen):
        links = reversed(chain)
        for link in links:
            seen.append(link)
            if link.is_root:
                break
        for link in links:  # !
            verify(link)
  `,
  "a table on self": `
    class Router:
        def __init__(self, patterns):
            self.patterns = map(compile, patterns)  # !
        def find(self, path):
            for pattern in self.patterns:
                if pattern.match(path):
                    return pattern
  `,
});

test("an imported generator, whose readers are one mistake", () => {
  const [first, second] = expectFindings(
    `
    from shop import orders
    def f():
        today = orders()
        count = len(list(today))
        total = sum(today)  # expect: exhausted-iterator
        return count, total, max(today)  # expect: exhausted-iterator
    `,
    { modules: { "shop.py": "def orders():\n    yield 1\n" } },
  );
  expect(first.consequence).toBe("`today` is empty here.");
  expect(first.evidence).toContain("`list(today)` on line 4 takes them all");
  expect(second.mistake).toBe(first.mistake);
});

quiet({
  "next, imported from builtins": `
    from builtins import next
    def f(rows):
        batches = map(split, rows)
        while True:
            save(next(batches))
  `,
  "the rest, taken from inside the loop over it": `
    def sections(lines):
        stripped = (line.strip() for line in lines)
        for line in stripped:
            if line == "BEGIN":
                yield [rest for rest in stripped]
  `,
  "a CSV reader whose file is rewound": `
    import csv
    def load(file):
        reader = csv.reader(file)
        total = sum(1 for _ in reader)
        file.seek(0)
        return total, list(reader)
  `,
  "made a list, or made anew": `
    def f(xs):
        ys = map(abs, xs)
        ys = list(ys)
        sum(ys), max(ys)
        for x in xs:
            zs = map(abs, x)
            show(sum(zs))
  `,
  "two readers that cannot both run": `
    def f(xs, fast):
        ys = map(abs, xs)
        if fast:
            show(max(ys))
        if not fast:
            show(sum(ys))
  `,
  "taken in steps": `
    from itertools import islice
    def f(rows, xs):
        ys = map(abs, xs)
        for row in rows:
            show(next(ys), list(islice(ys, 2)), list(zip(row, ys)))
  `,
  "going on after a marker": `
    def f(lines):
        back = reversed(lines)
        for line in back:
            if line == "END":
                break
        for line in back:
            show(line)
  `,
  "resumed after an error": `
    def f(xs):
        ys = map(int, xs)
        while True:
            try:
                for y in ys:
                    show(y)
                break
            except ValueError:
                continue
  `,
  "iter, namesakes and decorated generators": `
    @listed
    def walk(): yield 1
    def f(xs, frame):
        a, b, c = iter(xs), frame.groupby("k"), walk()
        for x in xs:
            show(x in a, list(b), list(c))
  `,
  "a test that nothing is left": `
    def test(self):
        ys = map(abs, [1])
        assert list(ys) == [1]
        assert list(ys) == []
        self.assertEqual(list(ys), [])
  `,
  "a stream on self": `
    class Feed:
        def __init__(self, lines):
            self.rows = map(parse, lines)
        def flush(self, sink):
            for row in self.rows:
                sink.write(row)
  `,
  "Python 2": `
    ys = map(abs, xs)
    print sum(ys), max(ys)
  `,
  "a map in a file that uses the builtins of Python 2": `
    def f(values):
        sizes = map(abs, values)
        return max(sizes), min(sizes), xrange(3)
  `,
  "loops that go on with it, one inside another": `
    def f(lines):
        rest = reversed(lines)
        for line in rest:
            if line:
                for line in rest:
                    if not line:
                        for line in rest:
                            return line
  `,
  "a filter in a file that needs Python 2": `
    import urllib2
    def f(rows):
        good = filter(is_good, rows)
        return list(good), list(good)
  `,
  "a filter that is sorted in place, as in Python 2": `
    def f(rows):
        good = filter(is_good, rows)
        good.sort()
        return list(good), list(good)
  `,
});
