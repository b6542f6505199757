import { expect, test } from "vitest";
import { expectFindings } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { fixed, possible, prints, quiet, withoutFix } = tablesFor("mutable-default");

fixed({
  "an entry that a call fills in for itself": [
    `
    def draw(image, style={"size": None}):  # !
        if style["size"] is None:
            style["size"] = image.size
        return resize(image, style["size"])
    `,
    "style=None",
  ],
  "a list that is appended to": [
    `
    def f(x, acc=[]):  # !
        """Doc."""
        acc.append(x)
  `,
    'acc=None):\n    """Doc."""\n    if acc is None:\n        acc = []\n',
  ],
  "two at once": [
    `
    def f(x, a=[], *, b={}):  # expect: mutable-default, mutable-default
        a += [x]
        b[x] = 1
  `,
    "if a is None:\n        a = []\n    if b is None:\n        b = {}",
  ],
  "through an alias": [
    `
    def f(x, base=["-v"]):  # !
        args = base
        args.append(x)
  `,
    'base = ["-v"]',
  ],
  "changed by a helper": [
    `
    def fill(x, into): into.append(x)
    def f(x, out=list()):  # !
        fill(x, into=out)
  `,
    "out = list()",
  ],
  "a header that is set only sometimes": [
    `
    def f(token, headers={}):  # !
        if token:
            headers["Authorization"] = token
        send(headers)
  `,
    "headers = {}",
  ],
  "taken from, when it has contents": [
    `
    def f(order=[1, 2]):  # !
        return order.pop()
  `,
    "order = [1, 2]",
  ],
  "stored, and changed from outside the class": [
    `
    class Node:
        def __init__(self, children=[]):  # !
            self.children = children
    def link(a, b): a.children.append(b)
  `,
    "children = []",
  ],
  "a private accumulator of a recursion": [
    `
    def walk(n, _seen=set()):  # !
        _seen.add(n)
        for m in n: walk(m, _seen)
  `,
    "_seen = set()",
  ],
  "a clock": [
    `
    from datetime import datetime, timedelta
    def f(due=datetime.now() + timedelta(1)):  # !
        return due
  `,
    "due = datetime.now() + timedelta(1)",
  ],
  "an id": [
    `
    import uuid
    def f(key=uuid.uuid4().hex):  # !
        return key
  `,
    "key = uuid.uuid4().hex",
  ],
  "a dataclass field": [
    `
    import time
    from dataclasses import dataclass, field
    @dataclass
    class Event:
        at: float = time.time()  # !
  `,
    "field(default_factory=time.time)",
  ],
  "an annotation, with the future import": [
    `
    from __future__ import annotations
    def f(xs: list[int] = []):  # !
        xs.append(1)
  `,
    "xs: list[int] | None = None",
  ],
  "an annotation, with Optional at hand": [
    `
    import typing as t
    def f(xs: list = []):  # !
        xs.append(1)
  `,
    "xs: t.Optional[list] = None",
  ],
  "an annotation, where the version is unknown": [
    `
    def f(xs: list = []):  # !
        xs.append(1)
  `,
    'xs: "list | None" = None',
  ],
  "an annotation that allows None already": [
    `
    def f(xs: Optional[list] = []):  # !
        xs.append(1)
  `,
    "xs: Optional[list] = None",
  ],
  "a tally, which is no cache": [
    `
    def f(k, counts={}):  # !
        if k in counts:
            counts[k] = counts[k] + 1
        else:
            counts[k] = 1
        return counts
  `,
    "counts = {}",
  ],
  "an id for a session": [
    `
    import uuid
    def f(session_id=str(uuid.uuid4())):  # !
        return session_id
  `,
    "session_id = str(uuid.uuid4())",
  ],
  "groups, which are no cache": [
    `
    def f(k, groups={}):  # !
        if k not in groups:
            groups[k] = []
        groups[k].append(1)
        return groups[k]
  `,
    "groups = {}",
  ],
});

fixed(
  {
    "an annotation, from 3.10 on": [
      `
    def f(xs: list = []):  # !
        xs.append(1)
  `,
      "xs: list | None = None",
    ],
  },
  { config: 'python-version: "3.10"' },
);

withoutFix({
  "a recursion that counts on the shared default": `
    def flatten(items, out=[]):  # !
        for item in items:
            if isinstance(item, list):
                flatten(item)
            else:
                out.append(item)
        return out
  `,
  "None means something else": `
    def f(log=[]):  # !
        if log is not None:
            log.append(1)
  `,
  "the parameter hides what the default calls": `
    from datetime import date
    def f(date=date.today()):  # !
        return date
  `,
  "the default uses a name of the class body": `
    class C:
        first = 1
        def f(self, xs=[first]):  # !
            xs.append(1)
  `,
  "the body shares the line": `
    def f(xs=[]): xs.append(1)  # !
  `,
});

possible({
  "a secret in the settings, which are made once": `
    import secrets
    from pydantic_settings import BaseSettings
    class App(BaseSettings):
        key: str = secrets.token_hex()  # ?
  `,
  "stored, and never seen to change": `
    class C:
        def __init__(self, xs=[]):  # ?
            self.xs = xs
  `,
  "pushed and popped": `
    def walk(n, path=[]):  # ?
        path.append(n)
        visit(path)
        path.pop()
  `,
  "overwritten by each call": `
    def f(x, options={}):  # ?
        options["x"] = x
        run(**options)
  `,
  "updated under the same keys by each call": `
    def f(x, y, options={}):  # ?
        options.update({"x": x}, y=y)
        run(**options)
  `,
  "private, and given by every caller": `
    def _fill(x, out=[]):  # ?
        out.append(x)
    _fill(1, [])
  `,
  "a constant under a test that no argument decides": `
    def f(context={}):  # ?
        send(context)
        if settings.CRAWL:
            context["track"] = False
        crawl(context)
  `,
  "an entry that is worked out from another": `
    def f(options={"name": "a"}):  # ?
        if "title" not in options:
            options["title"] = options["name"].upper()
        draw(options)
  `,
  "an empty default that is given one fixed item": `
    def f(atoms=[]):  # ?
        if atoms == []:
            atoms.append(Atom())
        return [atom.symbol for atom in atoms]
  `,
  "a flag that is added under a test of the process": `
    def start(flags=[]):  # ?
        if "headless" in sys.argv and "no-ui" not in flags:
            flags.append("no-ui")
        launch(flags)
  `,
  "a logger that is only written to": `
    class Log:
        def __init__(self): self.entries = []
        def add(self, entry): self.entries.append(entry)
    def load(path, log=Log()):  # ?
        if not exists(path):
            log.add(path)
  `,
});

quiet({
  "a missing entry filled from a constant of the module": `
    def get(url, headers={}):
        if "User-Agent" not in headers:
            headers["User-Agent"] = DEFAULTS["User-Agent"]
        return send(url, headers)
  `,
  "a position that one call saves and the next restores": `
    def move(motor, is_entering, saved={"position": None}):
        if is_entering:
            saved["position"] = motor.position
        elif saved["position"] is not None:
            motor.go_to(saved["position"])
  `,
  "the last value seen, to skip a repeat": `
    def start(folder, last={"folder": None}):
        if folder != last["folder"]:
            last["folder"] = folder
            process(folder)
  `,
  "a list, and a store that only a dict can take": `
    def fit(constraints=[]):
        if type(constraints) is dict:
            constraints["features"] = normalise(constraints)
        return solve(constraints)
  `,
  "only read": `
    def f(xs=[], d={"a": 1}):
        return xs + [1], {**d}
  `,
  "copied first": `
    def f(xs=[]):
        xs = xs[:]
        xs.append(1)
  `,
  "replaced when empty": `
    def f(xs=[], ys=[]):
        xs = xs or []
        if not ys:
            ys = []
        xs.append(1)
        ys.append(1)
  `,
  "only changed when it has contents": `
    def f(xs=[], options={}):
        if xs:
            xs.append(1)
        options.pop("k", None)
        xs.sort()
  `,
  "given a fixed entry": `
    def f(options={}):
        options.setdefault("mode", "r")
        options["safe"] = True
  `,
  "caches, by name and by use": `
    def a(k, memo={}): memo[k] = 1
    def b(k, known={}):
        if k not in known:
            known[k] = slow(k)
        return known[k]
  `,
  "a static counter": `
    def f(calls=[0]):
        calls[0] += 1
  `,
  "a warning given once": `
    def warn_once(text, seen=set()):
        if text not in seen:
            seen.add(text)
            print(text)
  `,
  "a start time": `
    import time
    def uptime(started=time.monotonic()):
        return time.monotonic() - started
  `,
  "a route, whose framework copies defaults": `
    @app.get("/")
    def f(tags: list = [], db=Depends(get_db)):
        tags.append(1)
  `,
  "a clock that is passed, or called later": `
    import time
    def f(clock=time.time, key=lambda: time.time()):
        return clock(), key()
  `,
  "a flag for the first call": `
    def f(done=[]):
        if done:
            return
        done.append(1)
  `,
  "extended only after it is replaced": `
    def f(xs=[]):
        xs = list(xs)
        xs += [1]
        xs += [2]
  `,
  "a change behind a test of an entry that the empty default lacks": `
    def f(options={}):
        mode = options.get("mode", None)
        if mode == LEGACY:
            options["mode"] = CURRENT
        return run(options)
  `,
  "taking out an item that the default does not have": `
    def f(tools=["grep"]):
        if "awk" in tools:
            tools.remove("awk")
        return run(tools)
  `,
  "a constant for a key that is not among the keys": `
    def f(options={}):
        if "size" not in options.keys():
            options["size"] = 30
        return run(options)
  `,
  "entries of an instance that are only rewritten in a loop over them": `
    class Search:
        def __init__(self):
            self.filters = {}
    def f(search=Search()):
        for key, value in list(search.filters.items()):
            search.filters[key] = str(value)
        return run(search)
  `,
  "a helper's change that this call does not ask for": `
    def sign(headers, token=None):
        if token:
            headers["token"] = token
        return headers
    def f(url, headers={}):
        send(url, sign(headers))
  `,
  "an entry that is only converted": `
    def f(limits=[0, 10]):
        limits[0] = int(limits[0])
        return range(*limits)
  `,
});

prints(
  "a default that spans lines, with tabs",
  `
    def f(x, seen={
    		"a": 1,  # first
    	}):
    	seen[x] = 1
    	return len(seen)
    print(f("b"), f("c"))
  `,
  "2 2",
);

fixed({
  "a write that a test lets the empty default reach": [
    `
    def f(x, xs=[]):  # !
        if len(xs) < 3:
            xs.append(x)
        return xs
  `,
    "xs = []",
  ],
  "entries that are only sometimes taken out": [
    `
    def f(items, old={}):  # !
        for key, item in items:
            old.setdefault(key, []).append(item)
        for key in stale():
            if key in old:
                del old[key]
  `,
    "old = {}",
  ],
  "a default that spans lines is indented anew": [
    `
    def f(x, xs=[  # !
        1,
    ]):
        xs.append(x)
  `,
    "        xs = [\n            1,\n        ]\n",
  ],
  "a field of attrs": [
    `
    import attr
    @attr.s
    class C:
        xs = attr.ib(default=[], repr=False)  # !
        def add(self, x): self.xs.append(x)
  `,
    "attr.ib(factory=list, repr=False)",
  ],
  "a field of Django": [
    `
    from django.db import models
    from django.utils import timezone
    class Post(models.Model):
        at = models.DateTimeField("written", default=timezone.now())  # !
  `,
    "default=timezone.now)",
  ],
  "a field of pydantic, with its default first": [
    `
    import uuid
    from pydantic import BaseModel, Field
    class Job(BaseModel):
        key: str = Field(uuid.uuid4().hex, alias="id")  # !
  `,
    'Field(default_factory=lambda: uuid.uuid4().hex, alias="id")',
  ],
});

withoutFix({
  "a Django default that would need a lambda": `
    import uuid
    from django.db import models
    class Post(models.Model):
        key = models.CharField(default=uuid.uuid4().hex)  # !
  `,
  "a folder that may be meant to be one for the whole run": `
    import time
    def save(data, into=f"runs/{time.time()}"):  # !
        write(into, data)
  `,
  "None means something to the attribute that keeps it": `
    class C:
        def __init__(self, log=[]):  # !
            self.log = log
        def add(self, x):
            if self.log is not None:
                self.log.append(x)
  `,
  "an annotation under a decorator that is not at hand": `
    @checked
    def f(xs: list = []):  # !
        xs.append(1)
  `,
  "an instance that is costly to make": `
    class Log:
        def __init__(self):
            self.file, self.lines = open("log"), []
        def add(self, line): self.lines.append(line)
    def f(line, log=Log()):  # !
        log.add(line)
        return log.lines
  `,
});

quiet({
  "a write behind a length test, here or in a helper": `
    def mark(window):
        if len(window) >= 1:
            window[0] = now()
    def f(window=[]):
        if len(window) > 1:
            window[1] = 0
        mark(window)
  `,
  "replaced when empty, and then stored": `
    class C:
        def __init__(self, xs=[]):
            if len(xs) == 0:
                xs = []
            self.xs = xs
        def add(self, x): self.xs.append(x)
  `,
  "a default with contents, filled only if it has none": `
    class C:
        def __init__(self, sizes=[1, 2]):
            self.sizes = sizes
            if self.sizes == []:
                self.sizes.append(3)
  `,
  "taking a key that the default does not have": `
    def f(options=dict(out="")):
        return options.pop("format", "csv")
  `,
  "an instance that each call resets": `
    class Timer:
        def reset(self): self.ticks = 0
        def tick(self): self.ticks += 1
    def wait(timer=Timer()):
        timer.reset()
        timer.tick()
  `,
  "an instance that only fills a cache": `
    class Stemmer:
        def __init__(self): self.known = {}
        def stem(self, word):
            if word not in self.known:
                self.known[word] = slow(word)
            return self.known[word]
    def f(word, stemmer=Stemmer()):
        return stemmer.stem(word)
  `,
});

test("a change by an imported helper is quoted with its file", () => {
  const [{ evidence, related }] = expectFindings(
    `
    from notes import remember
    def f(x, seen=[]):  # expect: mutable-default
        remember(seen, x)
    `,
    { modules: { "notes.py": "def remember(log, x):\n    log.append(x)\n" } },
  );
  expect(evidence).toContain("`log.append(x)` on line 2 of `notes.py` changes it");
  expect(related).toEqual([]);
});

test("a helper's change counts if any of the calls asks for it", () => {
  expectFindings(`
    def sign(headers, token=None):
        if token:
            headers["token"] = token
    def f(url, key, headers={}):  # expect: mutable-default
        sign(headers)
        sign(headers, key)
        send(url, headers)
  `);
});

test("in a test file, a time or an id that stays the same is only possible", () => {
  expectFindings(
    `
    import uuid
    from dataclasses import dataclass
    @dataclass
    class FakeUser:
        id: str = str(uuid.uuid4())  # expect: mutable-default possible
    def make_user(id=uuid.uuid4()):  # expect: mutable-default possible
        return FakeUser(id)
  `,
    { path: "tests/test_users.py" },
  );
});
