import { describe, test } from "vitest";
import { expectFindings } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

describe("lazy-capture", () => {
  const { fixed, quiet, withoutFix } = tablesFor("lazy-capture");
  fixed({
    "a generator expression that is a call's only argument": [
      `
      def f(rows, keys, out):
          for key in keys:
              out.append(row[key] for row in rows)  # !
    `,
      "out.append((lambda key: (row[key] for row in rows))(key))",
    ],
    "without a loop": [
      `
      def f(xs):
          limit = 1
          small = (x for x in xs if x < limit)  # !
          limit = 9
          return list(small), limit
    `,
      "(lambda limit: (x for x in xs if x < limit))(limit)",
    ],
  });
  withoutFix({
    "a generator returned from inside the with": `
      def f(path):
          with path.open() as file:
              return (line.strip() for line in file)  # !
    `,
    "a reader used after the with": `
      import csv
      def f(path):
          with open(path) as file:
              rows = csv.reader(file)  # !
          for row in rows: print(row)
    `,
    "an await cannot move into a lambda": `
      async def f(keys, out):
          for key in keys:
              out.append(row[key] for row in await load())  # !
    `,
  });
  quiet({
    "a filter in a file that needs Python 2": `
      import urllib2
      def f(rows, kinds):
          return [filter(lambda row: row.kind == kind, rows) for kind in kinds]
    `,
    "consumed, or yielded from, before the file is closed": `
      import csv
      def f(path):
          with open(path) as file:
              rows = csv.DictReader(file)
              found = list(rows)
              yield from (line.strip() for line in file)
          return found, rows.fieldnames
    `,
    "steered while it is consumed": `
      def f(xs):
          best = 0
          for x in (x for x in xs if x > best):
              best = x
    `,
    "given the same value again": `
      def f(self):
          style = get(self.style) if self.style else None
          parts = (paint(line, style) for line in self.lines)
          if self.style: style = get(self.style)
          return list(parts)
    `,
    "Python 2's filter is eager": `
      def f(lines, words):
          print "start"
          for word in words:
              lines = filter(lambda line: word in line, lines)
          return lines
    `,
  });
});

describe("self-capture", () => {
  const { prints, quiet, withoutFix } = tablesFor("self-capture");
  prints(
    "a wrapper with **kwargs",
    `
    def double(function):
        def function(*args, **kwargs):
            return 2 * function(*args, **kwargs)
        return function
    print(double(lambda function: function)(function=4))
    `,
    "8",
  );
  quiet({
    "a retry": `
      def f(fetch):
          def fetch(url):
              try: return get(url)
              except OSError: return fetch(url)
    `,
    "a fallback for a failed import": `
      try:
          from fast import walk
      except ImportError:
          def walk(node): return [walk(child) for child in node]
    `,
    "a function that schedules itself": `
      def tick(): pass
      def tick(): root.after(100, tick)
    `,
  });

  withoutFix({
    "a route that takes the name of what it calls": `
      from crud import get_user
      @app.get("/users/{number}")
      def get_user(number):  # !
          return get_user(number)
    `,
  });
});

describe("rebound-capture", () => {
  const { possible, fixed, quiet, withoutFix } = tablesFor("rebound-capture");
  test.each([
    ["app.py", "certain"],
    ["tests/test_app.py", "possible"],
  ])("callbacks for two objects, in %s, are %s", (path, confidence) => {
    const program = `
      def f(first, second):
          lines = []
          first.add_done_callback(lambda line: lines.append(line))  # expect: rebound-capture ${confidence}
          lines = []
          second.add_done_callback(lambda line: lines.append(line))
    `;
    expectFindings(program, { path });
  });
  withoutFix({
    "a twin that is kept in another way": `
      def f(menu, root):
          folder = "inbox"
          menu.add_command(command=lambda: show(folder))  # !
          folder = "archive"
          root.after(0, lambda: show(folder))
    `,
  });
  fixed({
    "a with takes the name": [
      `
      import atexit
      def f(file):
          atexit.register(lambda: remove(file))  # !
          with open(file) as file: return file.read()
    `,
      "file=file",
    ],
  });
  quiet({
    "helpers that share a variable as it is refined": `
      def f(items):
          def first(): return items[0]
          items = reduce(items)
          return first(), sorted(items, key=lambda item: items.count(item))
    `,
    "the twin takes its place": `
      def f(self):
          text = "a"
          self.hook = lambda: text
          self.go()
          text = "b"
          self.hook = lambda: text
    `,
    "a parameter that is only converted": `
      def f(path, hooks):
          log(path)
          hooks.append(lambda: remove(path))
          path = os.path.abspath(path)
          return open(path)
    `,
    "each is done with when its block ends": `
      def f(run):
          seen = []
          with Callback(on_task=lambda key: seen.append(key)): run()
          seen = []
          with Callback(on_task=lambda key: seen.append(key)): run()
    `,
    "a script's function is called from the loop that takes the name": `
      name = "none"
      def show(): print(name)
      for name in names: show()
    `,
  });

  possible({
    "a script's current item, which several of its commands set": `
      addon = sys.argv[2]
      def pack(files):  # ?
          write(addon, files)
      if command == "clean":
          for addon in listed():
              clean(addon)
      if command == "build":
          for addon in listed():
              pack(collect(addon))
    `,
    "a list of results that is started anew once the pool's block has ended": `
    def f(pool):
        results = []
        def done(future):  # ?
            results.append(future.result())
        with pool:
            future = pool.submit(first)
            future.add_done_callback(done)
        print(results)
        results = []
        def done(future):
            results.append(future.result())
        pool.submit(second).add_done_callback(done)
  `,
    "a dialog that only a handler replaces": `
    def f(button):
        try:
            dialog = Dialog("saved")
            button.bind(on_release=lambda event: dialog.dismiss())  # ?
            dialog.open()
        except OSError:
            dialog = Dialog("failed")
            button.bind(on_release=lambda event: dialog.dismiss())
  `,
  });
});

describe("deleted-capture", () => {
  const { fixed, quiet, withoutFix } = tablesFor("deleted-capture");
  withoutFix({
    "only a name says that it outlives a del": `
      def f(bus):
          model = load()
          bus.subscribe(lambda: model.step())  # !
          del model
    `,
  });
  fixed({
    "returned from the handler": [
      `
      def f():
          try: return load()
          except OSError as error:
              return lambda: str(error)  # !
    `,
      "error=error",
    ],
    "a module deletes what its function needs": [
      `
      from os.path import *
      table = load()
      def look_up(key): return table[key]  # !
      del table
    `,
      "table=table",
    ],
  });
  quiet({
    "a module's set-up function has done its work": `
      table = {}
      def fill(): table.clear()
      fill()
      del table
    `,
    "a star import replaces the readers": `
      _DAYS = [31, 28]
      def days(month): return _DAYS[month]
      from _speedups import *
      del _DAYS
    `,
    "a module cleans up in the branch that does not need the name": `
      import winreg
      def read_registry(key): return winreg.OpenKey(key)
      if not is_windows():
          del winreg
    `,
    "deleted only where it is not called": `
      def f(is_big):
          data = load()
          show = lambda: print(data)
          if is_big: del data
          if not is_big: show()
    `,
    "assigned again before it runs": `
      def f():
          data = load()
          show = lambda: print(data)
          del data
          data = load_more()
          show()
    `,
    "Python 2 keeps the exception's name": `
      def f(root):
          try: print "start"
          except OSError as error: root.after(0, lambda: show(error))
    `,
  });
});

describe("mutated-capture", () => {
  const { quiet, withoutFix } = tablesFor("mutated-capture");
  withoutFix({
    "nested contents change": `
      def f(pages, out):
          query = {"paging": {}}
          for page in pages:
              query["paging"]["page"] = page
              out.append(lambda query=query: get(query))  # !
    `,
  });
  quiet({
    "used within the pass": `
      def f(pages):
          query = {}
          for page in pages:
              query["page"] = page
              (lambda query=query: get(query))()
    `,
    "the closure writes to it": `
      def f(jobs):
          flags = {}
          for job in jobs:
              flags["busy"] = True
              job.on_done(lambda flags=flags: flags.update(busy=False))
    `,
  });
});

describe("clobbered-binding", () => {
  const { fixed, quiet, possible } = tablesFor("clobbered-binding");
  fixed({
    "three arguments": [
      `
      def f(variables):
          for key, variable in variables.items():
              variable.trace_add("write", lambda key=key: save(key))  # !
    `,
      "*, key=key: save(key)",
    ],
    "a dispatcher behind a method": [
      `
      class Bus:
          def listen(self, handler): self.handlers.append(handler)
          def emit(self, event):
              for handler in self.handlers: handler(event)
      def f(names):
          bus = Bus()
          for name in names:
              bus.listen(lambda name=name: print(name))  # !
    `,
      "lambda _argument=None, *, name=name:",
    ],
    "an earlier default that the loop does not vary": [
      `
      def f(self, buttons):
          for number, button in enumerate(buttons):
              button.clicked.connect(lambda s=self, n=number: s.pick(n))  # !
    `,
      "lambda _checked=None, *, s=self, n=number:",
    ],
  });
  quiet({
    "a future is passed itself": `
      def f(futures):
          for future in futures:
              future.add_done_callback(lambda future=future: future.result())
    `,
    "the author passes the argument": `
      def f(xs, executor):
          for x in xs:
              executor.submit(lambda x=x: x, x + 1)
    `,
    "a signal of the project's own class, declared without arguments": `
    from PyQt5.QtCore import pyqtSignal
    class Card(QWidget):
        clicked = pyqtSignal()
    def f(names):
        for name in names:
            card = Card()
            card.clicked.connect(lambda name=name: show(name))
  `,
  });

  possible({
    "a default that is named for the signal's own argument": `
      def wire(boxes, store):
          for box in boxes:
              checked = box.isChecked()
              box.clicked.connect(lambda checked=checked, box=box: store(box, checked))  # ?
    `,
  });
});

describe("partial-method", () => {
  const { prints, quiet } = tablesFor("partial-method");
  prints(
    "in a class body, with only partial imported",
    `
    from functools import partial
    class Client:
        def request(self, method, path): return method + path
        get = partial(request, "GET")
    print(Client().get("/"))
    `,
    "GET/",
  );
  prints(
    "in a loop, with only partial imported",
    `
    from functools import partial
    class Client:
        def request(self, path, method): return method + path
    for verb in ("get", "put"):
        setattr(Client, verb, partial(Client.request, method=verb))
    print(Client().get("/"), Client().put("/", method="x"))
    `,
    "get/ x/",
  );
  quiet({
    "a property's getter": `
      from functools import partial
      class Point:
          def part(self, index): return self.parts[index]
          x = property(partial(part, index=0))
    `,
  });
});
