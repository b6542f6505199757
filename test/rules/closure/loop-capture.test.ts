import { expect, test } from "vitest";
import { findingsOf, fixedText } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { becomes, fixed, possible, prints, quiet, withoutFix } = tablesFor("loop-capture");

test("names the keeper and the line that changes the variable", () => {
  const [{ consequence, evidence }] = findingsOf(`
    def wire(rows, button):
        for row in rows:
            name = row.name
            button.clicked.connect(lambda: print(name))
  `);
  expect(consequence).toBe("Every lambda made here will use the last `name`.");
  expect(evidence).toBe(
    "`button.clicked.connect` keeps it, and can call it after the loop on line 2 has finished, " +
      "and a lambda looks up `name` only when it is called.",
  );
});

test("a race is only said to be possible", () => {
  const [{ consequence, evidence }] = findingsOf(`
    def fetch_all(urls, executor):
        for url in urls:
            executor.submit(lambda: fetch(url))
  `);
  expect(consequence).toBe("This lambda may use `url` from a later pass of the loop.");
  expect(evidence).toMatch(/^`executor.submit` does not wait for it, so it may run after the loop on line 2 has given/);
});

test("a function is not said to be stored in its own name, nor a private name mangled", () => {
  const [{ consequence, evidence, suggestion }] = findingsOf(`
    class Shop:
        def cheapest(self, offers):
            for __offer in offers:
                if __offer.is_cheap:
                    def book(): return __offer.book()
            return book
  `);
  expect(consequence).toBe("Every `book` made here will use the last `__offer`.");
  expect(evidence).toMatch(/^It is returned on line 6, so it is called after/);
  expect(suggestion?.replacement).toContain("def book(*, __offer=__offer):");
});

fixed({
  "a wrapper for each item that needs one": [
    `
    def adapt(filters, chain):
        for run in filters:
            if not takes_options(run):
                plain = run
                run = lambda text, options: plain(text)  # !
            chain.append(run)
    `,
    "plain=plain",
  ],
  "a plain default where nothing can pass an argument": [
    `
    def f(xs, root):
        for x in xs:
            root.after(10, lambda: print(x))  # !
  `,
    "lambda x=x: print(x)",
  ],
  "keyword-only where the caller is out of sight": [
    `
    def f(xs):
        return [lambda: x for x in xs]  # !
  `,
    "lambda *, x=x: x",
  ],
  "after *args": [
    `
    def f(xs, out):
        for x in xs:
            out.append(lambda a, *rest: x)  # !
  `,
    "lambda a, *rest, x=x: x",
  ],
  "a factory where **kwargs could carry the name": [
    `
    def f(xs, out):
        for x in xs:
            out.append(lambda **options: g(x, options))  # !
  `,
    "(lambda x: lambda **options: g(x, options))(x)",
  ],
  "a plain default in Python 2, which has no keyword-only parameters": [
    `
    def f(xs, out):
        print "start"
        for x in xs:
            out.append(lambda: x)  # !
  `,
    "lambda x=x: x",
  ],
  "a factory in Python 2 where Qt may pass an argument if it fits": [
    `
    from PyQt4 import QtGui
    def f(xs, out):
        print "start"
        for x in xs:
            out.append(lambda: x)  # !
  `,
    "(lambda x: lambda: x)(x)",
  ],
  "a factory whose usual name is taken": [
    `
    def make_view(): pass
    for name in names:
        @app.get(name)
        def view(): return name  # !
  `,
    "def build_view(name):",
  ],
  "a method that hands it to code out of sight, and is named as a keeper": [
    `
    class Device:
        def add_parameter(self, kind, **options): self.parameters.append(kind(**options))
        def set_up(self, axes, kind):
            for axis in axes:
                self.add_parameter(kind, getter=lambda: read(axis))  # !
  `,
    "axis=axis",
  ],
  "a result that only goes into a record is not waited for": [
    `
    def f(hosts, syncer, report):
        for host in hosts:
            path = syncer.target(host, donecallback=lambda: report(host))  # !
            report(Started(path))
  `,
    "host=host",
  ],
  "a keeper whose name sounds like an exit": [
    `
    def f(xs, app):
        for x in xs:
            app.on_exit(lambda: close(x))  # !
  `,
    "x=x",
  ],
  "a running total that alone tells the listed closures apart": [
    `
    def f(xs, out):
        total = 0
        for x in xs:
            total += x
            out.append(lambda: total)  # !
  `,
    "total=total",
  ],
  "a factory of things that keep a callback": [
    `
    def f(menu, paths):
        return [create_action(menu, lambda: show(path)) for path in paths]  # !
  `,
    "path=path",
  ],
  "an event's handler, whatever the call returns": [
    `
    def f(ui, xs):
        for x in xs:
            row, button = ui.labelled(x, on_click=lambda: show(x))  # !
  `,
    "x=x",
  ],
  "an arm that many items may take": [
    `
    def f(fields, form):
        for field in fields:
            if field.kind == "file":
                entry = form.entry(field)
                entry.on_click(lambda: browse(entry))  # !
  `,
    "entry=entry",
  ],
  "only the stale variable, not a running total": [
    `
    def f(files, out):
        total = 0
        for file in files:
            total += file.size
            out.append(lambda: file.size / total)  # !
  `,
    "lambda *, file=file: file.size / total",
  ],
  "an index kept by hand": [
    `
    def f(xs, out):
        index = 0
        for x in xs:
            out.append(lambda: (index, x))  # !
            index += 1
  `,
    "*, index=index, x=x:",
  ],
  "the previous item": [
    `
    def f(xs, out):
        before = None
        for x in xs:
            out.append(lambda: link(before, x))  # !
            before = x
  `,
    "*, before=before, x=x:",
  ],
  "a function that a nested one outlives": [
    `
    def f(xs, out):
        for x in xs:
            def make():  # !
                return lambda: x
            out.append(make())
  `,
    "def make(x=x):",
  ],
  "through an alias of append": [
    `
    def f(xs):
        out = []
        add = out.append
        for x in xs:
            add(lambda: x)  # !
        return out
  `,
    "x=x",
  ],
  "a list that was shared before it was filled": [
    `
    def f(self, xs):
        hooks = []
        self.hooks = hooks
        for x in xs:
            hooks.append(lambda: x)  # !
  `,
    "x=x",
  ],
  "a list that an earlier function reads": [
    `
    def f(xs):
        hooks = []
        def fire():
            for hook in hooks: hook()
        for x in xs:
            hooks.append(lambda: x)  # !
        return fire
  `,
    "x=x",
  ],
  "a break that leaves only the inner loop": [
    `
    def f(rows, out):
        for row in rows:
            for cell in row:
                out.append(lambda: cell)  # !
                break
  `,
    "cell=cell",
  ],
  "a helper that stores into its other argument": [
    `
    def stash(into, function): into.append(function)
    def f(xs):
        pile = []
        for x in xs:
            stash(pile, lambda: x)  # !
        return pile
  `,
    "x=x",
  ],
  "an unknown wrapper inside a known registration": [
    `
    def f(xs, button):
        for x in xs:
            button.clicked.connect(debounce(lambda: x))  # !
  `,
    "x=x",
  ],
});

becomes(
  "a factory keeps tabs, comments and the text of strings",
  "for name in names:\n\t@app.get(name)\n\tdef view():\n\t\t# why\n\t\treturn '''a\n b''' + name  # how\n",
  "for name in names:\n\tdef make_view(name):\n\t\t@app.get(name)\n\t\tdef view():\n\t\t\t# why\n" +
    "\t\t\treturn '''a\n b''' + name  # how\n\t\treturn view\n\tview = make_view(name)\n",
);

prints(
  "a function that uses its own name",
  `
  queue = []
  for label in "ab":
      def tick(left=1):
          print(label, end="")
          if left: queue.append(lambda: tick(0))
      queue.append(tick)
  for job in queue: job()
  `,
  "abab",
);

prints(
  "two closures that share a helper",
  `
  out = []
  for x in "ab":
      def helper(): return x
      out.append(lambda: helper())
      out.append(lambda: helper().upper())
  print(*[f() for f in out])
  `,
  "a A b B",
);

withoutFix({
  "one lambda, made behind a flag": `
    def watch(sensor, routes):
        started = False
        for reading in sensor:
            if not started:
                routes.append(lambda: reading)  # !
                started = True
  `,
  "a carried variable that could be meant to be shared": `
    def f(xs, out):
        mode = "plain"
        for x in xs:
            if x: mode = x.mode
            out.append(lambda: draw(mode))  # !
  `,
  "a cache that does not know the loop's variable": `
    from functools import lru_cache
    def f(rates):
        @lru_cache
        def price(amount): return amount * rate  # !
        for rate in rates: print(price(10))
  `,
  "a variable that may be unassigned": `
    def f(xs, out):
        for x in xs:
            if x: y = x.y
            out.append(lambda: y if x else 0)  # !
  `,
  "a placeholder filled in later in the pass": `
    def f(xs, out):
        for x in xs:
            timer = None
            out.append(lambda: timer.stop())  # !
            timer = start(x)
  `,
  "a sum that the same pass goes on to build": `
    def f(groups, out):
        for group in groups:
            size = 0
            out.append(lambda: size)  # !
            for item in group: size += item
  `,
});

possible({
  "a figure's handler, where the pass shows the figure": `
    import matplotlib.pyplot as plt
    def pick(images):
        for image in images:
            figure = plt.figure()
            figure.canvas.mpl_connect("key_press_event", lambda event: plt.close(figure))  # ?
            plt.show()
  `,
  "an arm for the item of one name": `
    def f(agents):
        for agent in agents:
            if agent["name"] == "proxy":
                proxy = make(agent)
                proxy.on_input(lambda: ask(proxy))  # ?
  `,
  "made on the last pass": `
    def f(xs, out):
        for x in xs:
            if x is xs[-1]: out.append(lambda: x)  # ?
  `,
  "an unknown callee": `
    def f(xs, thing):
        for x in xs:
            thing.frobnicate(lambda: x)  # ?
  `,
  "a generator with no consumer in sight": `
    def f(xs):
        for x in xs:
            yield lambda: x  # ?
  `,
  "a callback to something that does its work at once": `
    def f(urls, client):
        for url in urls:
            client.download(url, callback=lambda n: show(url, n))  # ?
  `,
  "assigned and called under the same condition": `
    def f(xs):
        for x in xs:
            if x.wanted: g = lambda: x  # ?
            if x.wanted: g()
  `,
  "a callback of a function whose name says that it streams": `
    def f(codec, messages):
        for message in messages:
            codec.opus_to_pcm_stream(message.path, callback=lambda data: play(data, message))  # ?
  `,
  "a value set for the one item of a given name": `
    def f(sensors, hooks):
        for sensor in sensors:
            name = sensor["name"]
            if name == "Time":
                text = show(sensor)
                hooks.append(lambda: copy(text))  # ?
  `,
  "a task that goes on sending on whichever connection is open": `
    import asyncio
    async def f(address):
        while True:
            async with connect(address) as link:
                async def ping():  # ?
                    while True:
                        await link.send("ping")
                asyncio.create_task(ping())
                await read_all(address)
  `,
  "a widget of a figure that each pass shows": `
    import matplotlib.pyplot as plt
    def f(cameras, box):
        for camera in cameras:
            box.on_submit(lambda text: seek(camera, text))  # ?
            plt.show()
  `,
});

quiet({
  "a cache that is made anew, cleared, or given the variable": `
    from functools import cache
    def f(rates):
        @cache
        def cleared(amount): return amount * rate
        @cache
        def keyed(amount): return amount * rate
        for rate in rates:
            @cache
            def fresh(amount): return amount * rate
            cleared.cache_clear()
            print(fresh(1), cleared(1), keyed(rate))
  `,
  "an attribute that says where the loop is": `
    def f(self, xs, button):
        for x in xs:
            self.current = x
            button.clicked.connect(lambda: show(self.current))
  `,
  "what an unknown function returns is not taken to hold the closure": `
    def f(xs):
        return [(measure(lambda: work(x)), make_request(lambda: get(x))) for x in xs]
  `,
  "an object made of the closure and dropped with the pass": `
    def f(xs, out):
        for x in xs:
            field = Field(validators=[lambda v: v < x])
            out.append(field.clean(1))
  `,
  "a frame that dask has computed": `
    import dask.dataframe as dd
    def f(path, ks):
        table = dd.read_csv(path).compute()
        return [table["a"].apply(lambda a: a * k) for k in ks]
  `,
  "a generator of plain expressions for a lazy frame": `
    import polars as pl
    def f(path, columns, ks):
        df = pl.scan_csv(path)
        for k in ks:
            df = df.with_columns(pl.col(column) * k for column in columns)
        return df.collect()
  `,
  "a flag ends the loop": `
    def f(source, out):
        found = False
        while not found:
            x = source.next()
            if x.ok:
                out.append(lambda: x)
                found = True
  `,
  "a flag ends both loops": `
    def f(rows, out):
        found = False
        for row in rows:
            for cell in row:
                if cell:
                    out.append(lambda: (row, cell))
                    found = True
                    break
            if found: break
  `,
  "the frame waits for the closure's signal": `
    def f(xs, loop, results):
        for x in xs:
            loop.call_soon_threadsafe(lambda: results.put(x))
            results.get()
  `,
  "threads joined by an inner loop": `
    import threading
    def f(batches):
        for batch in batches:
            threads = [threading.Thread(target=lambda i=i: work(batch, i)) for i in range(4)]
            for t in threads: t.start()
            for t in threads: t.join()
  `,
  "a pool under any name": `
    from multiprocessing.pool import ThreadPool
    def f(xs):
        for x in xs:
            with ThreadPool() as crew:
                crew.apply_async(lambda: x)
  `,
  "a modal dialog": `
    def f(xs):
        for x in xs:
            dialog = Dialog()
            dialog.ok.clicked.connect(lambda: print(x))
            dialog.exec()
  `,
  "disconnected again": `
    def f(xs, worker):
        for x in xs:
            def slot(): print(x)
            worker.finished.connect(slot)
            worker.work()
            worker.finished.disconnect(slot)
  `,
  "one attribute, replaced on each pass": `
    def f(self, xs):
        for x in xs:
            self.hook = lambda: x
            self.go()
  `,
  "a stub on an object made for the pass": `
    def f(self, xs):
        for x in xs:
            request, result = self.prepare()
            request.get_host = lambda: x
            request.received()
  `,
  "a list emptied on each pass": `
    def f(xs):
        jobs = []
        for x in xs:
            jobs.append(lambda: x)
            while jobs: jobs.pop()()
  `,
  "a helper's list that is dropped": `
    def stash(into, function): into.append(function)
    def f(xs):
        for x in xs:
            pile = []
            stash(pile, lambda: x)
            for each in pile: each()
  `,
  "the same value each time": `
    import re
    def f(self, xs, out):
        for x in xs:
            show, pattern = self.show, re.compile("a")
            out.append(lambda x=x: show(pattern, x))
  `,
  "a variable that only changes within the pass": `
    def f(groups):
        for group in groups:
            def show(): print(item)
            for item in group: show()
  `,
  "a finally that is only entered by break": `
    def f(xs, out):
        for x in xs:
            try: break
            finally: out.append(lambda: x)
  `,
  "a syntax error where the exit may have been": `
    def f(xs, out):
        for x in xs:
            out.append(lambda: x)
            return out +
  `,
  "a worker that keeps looking at the settings which the main loop reloads": `
    from threading import Thread
    def watch():
        while True:
            show(delay)
    while True:
        delay = read_setting()
        Thread(target=watch).start()
  `,
  "a loop that spins until the closure has set a flag": `
    import wx
    def f(errors):
        for error in errors:
            waiting = True
            def report():
                nonlocal waiting
                show(error)
                waiting = False
            wx.CallAfter(report)
            while waiting:
                sleep(0.1)
  `,
});

test("a change that leads only to a harmless use does not hide one that leads to a call", () => {
  const findings = findingsOf(`
    def f(xs):
        pile = []
        try:
            prepare()
        finally:
            try:
                for x in xs:
                    pile.append(lambda: x)
            finally:
                len(pile)
        for each in pile:
            each()
  `);
  expect(findings.map(({ line }) => line)).toEqual([8]);
});

test("a long list of stale names is cut short", () => {
  const [{ consequence }] = findingsOf(`
    def f(rows, hooks):
        for a, b, c, d, e, g in rows:
            hooks.append(lambda: (a, b, c, d, e, g))
  `);
  expect(consequence).toBe("Every lambda made here will use the last `a`, `b`, `c`, `d` and 2 more.");
});

test.each([
  ["uses a builtin of Python 2", "text = unicode(1)"],
  ["makes up for one", "basestring = str"],
  ["imports six", "import six"],
  ["imports an old future", "from __future__ import print_function"],
])("the fix has no `*,` in a file that %s, unless the project is on Python 3", (_, header) => {
  const program = `${header}\ndef f(names, hooks):\n    for name in names:\n        hooks.append(lambda: name)\n`;
  expect(fixedText(program)).toContain("lambda name=name: name");
  expect(fixedText(program, { config: 'python-version: "3.9"' })).toContain("lambda *, name=name: name");
});

test("an annotated function shows that a file with leftovers of Python 2 is Python 3", () => {
  const program =
    "import six\ndef f(names, hooks) -> None:\n    for name in names:\n        hooks.append(lambda: name)\n";
  expect(fixedText(program)).toContain("lambda *, name=name: name");
});
