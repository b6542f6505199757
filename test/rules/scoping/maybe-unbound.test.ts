import { describe, expect, test } from "vitest";
import { expectFindings, findingsOf } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { quiet, withoutFix, possible, fixed } = tablesFor("maybe-unbound");

describe("the message quotes the path", () => {
  test.each([
    [
      `
      def export(kind, rows):
          if kind == "csv":
              writer = csv_writer()
          else:
              warn("unknown kind")
          writer.write(rows)
      `,
      '`writer` has no value here when `kind` is not `"csv"`. The `else` of the `if` on line 2 does not set it, so this line raises `UnboundLocalError`.',
    ],
    [
      `
      def total(lines):
          for line in lines:
              try:
                  amount = float(line)
              except ValueError:
                  warn(line)
              add(amount)
      `,
      "`amount` has no value here when line 4 raises `ValueError`. The `except` on line 5 carries on without setting it, so this line raises `UnboundLocalError`, or uses the value that an earlier pass of the loop left behind.",
    ],
    [
      `
      def f(wide, tall):
          if wide:
              size = 1
          else:
              note("narrow")
          if tall:
              size = 2
          else:
              note("low")
          return size
      `,
      "`size` can have no value here when `tall` is false. The `else` of the `if` on line 6 does not set it, so this line raises `UnboundLocalError`.",
    ],
    [
      `
      rows = load()
      del rows
      print(rows)
      `,
      "`rows` has no value here once the `del` on line 2 has run. Nothing sets it again, so this line raises `NameError`.",
    ],
    [
      `
      def f():
          try:
              work()
          except OSError as error:
              log(error)
          except ValueError:
              log(error)
      `,
      "`error` has no value here. Only the `except` on line 4 sets it, and only for its own block, so this line raises `UnboundLocalError`.",
    ],
  ])("%#", (program, message) => {
    expect(findingsOf(program).map(({ consequence, evidence }) => `${consequence} ${evidence}`)).toEqual([message]);
  });
});

withoutFix({
  "attempts that may all fail": `
    def f(url):
        for attempt in range(3):
            try:
                reply = requests.get(url)
                break
            except ConnectionError:
                continue
        return reply.text  # !
  `,
  "an else that calls the function it is in": `
    def f(node, deep):
        if deep:
            text = show(node)
        else:
            f(node.child, True)
        return text  # !
  `,
  "a broad handler that reads the reply to a request": `
    def f(url):
        try:
            reply = requests.post(url)
            return reply.json()
        except Exception:
            log(reply)  # !
  `,
  "a narrow handler for what the request itself raises": `
    def f(url):
        try:
            reply = session.post(url)
            return reply.json()
        except RequestException:
            log(reply)  # !
  `,
  "a suppressed failure": `
    def f(text):
        with suppress(ValueError):
            size = int(text)
        return size  # !
  `,
  "an early return that has nothing to do with it": `
    def f(cached, stop):
        if not cached:
            image = load()
        if stop:
            return None
        return show(image)  # !
  `,
  "a test in a loop, where the value may be meant to last": `
    def f(rows):
        for row in rows:
            if row.dated:
                date = row.date
            if date:  # !
                show(date)
  `,
  "a test of a name that may be the global": `
    cache = None
    def f(fresh):
        if fresh:
            cache = load()
        if cache is None:  # !
            return 0
  `,
  "a test for a match, which may find nothing": `
    def f(text):
        match = re.search("a(.)", text)
        if match:
            letter = match[1]
        return letter  # !
  `,
  "a test of an entry that the caller gives": `
    def f(options):
        if options["wide"]:
            width = 2
        return width  # !
  `,
  "a catch-all that reads the name of the handler above it": `
    def f(text, data):
        try:
            return text.format(**data)
        except KeyError as error:
            log(error)
        except Exception:
            log(error)  # !
  `,
});

fixed({
  "None, above the comment of the statement that may skip the binding": [
    `
    def f(code):
        start()
        # Look it up.
        if code:
            coupon = find(code)
        if coupon is not None:  # !
            use(coupon)
    `,
    "    start()\n    coupon = None\n    # Look it up.\n    if code:",
  ],
  "None, before a try whose finally tests it": [
    `
    def f(path):
        try:
            file = open(path)
            return file.read()
        finally:
            if file:  # !
                file.close()
    `,
    "def f(path):\n    file = None\n    try:",
  ],
  "an inner import that the module has too": [
    `
    import time
    def f(slow):
        if slow:
            import time
            time.sleep(1)
        return time.time()  # !
    `,
    "    if slow:\n        time.sleep(1)",
  ],
});

possible({
  "a value that the first of the groups sets": `
    def f(groups):
        for group in groups:
            if group == groups[0]:
                width = len(group)
            draw(group, width)  # ?
  `,
  "a loop that skips every item, and a later loop over what it kept": `
    def f(rows):
        kept = []
        for row in rows:
            kept.append(row)
            if not row:
                continue
            is_wide = len(row) > 9
        for row in kept:
            if not row:
                continue
            if is_wide:  # ?
                fold(row)
  `,
  "alternatives that are tried in turn": `
    def f(repository, wanted):
        for name in (wanted, "tip"):
            try:
                revision = repository.fetch(name)
                break
            except LookupError:
                continue
        return revision  # ?
  `,
  "a handler that reports on the parts of an option": `
    def f(option):
        try:
            key, value = option.partition("=")[::2]
            apply(key, int(value))
        except ValueError:
            log(key)  # ?
  `,
  "a narrow handler, and a raise of something else": `
    def f(session, is_down):
        try:
            if is_down:
                raise ServerDown()
            reply = lookup()
            return reply.json()
        except ValueError:
            log(reply)  # ?
  `,
  "a read for some items of a later loop": `
    def f(inputs, parts):
        if "pixels" in inputs:
            size = measure(inputs)
        for part in parts:
            if part.is_image:
                place(part, size)  # ?
  `,
  "two arguments, of which one must be given": `
    def f(label=None, number=None):
        if label is not None:
            column = by_label(label)
        if number is not None:
            column = by_number(number)
        return column  # ?
  `,
  "a new part, started whenever a running size passes a limit": `
    def f(rows, limit):
        size = limit
        for row in rows:
            if size + len(row) > limit:
                part = []
                size = 0
            part.append(row)  # ?
            size += len(row)
  `,
  "a handler for TypeError that reads the loop's variable": `
    def f(items, seen):
        try:
            for item in items:
                seen.add(key(item))
        except TypeError:
            fall_back(item)  # ?
  `,
  "a value that each new group sets": `
    def f(rows):
        previous = None
        for row in rows:
            if row.day != previous:
                heading = title(row)
                previous = row.day
            show(heading, row)  # ?
  `,
  "a test after a loop that sets it on every pass until a deadline": `
    def f(deadline):
        while clock() < deadline:
            if lock := acquire():
                break
        if not lock:  # ?
            raise Timeout
  `,
  "a finally after making a socket": `
    def f(address):
        try:
            link = socket.socket()
            link.connect(address)
        finally:
            link.close()  # ?
  `,
  "a hasattr for safety's sake": `
    class View:
        def f(self):
            if hasattr(self, "align"):
                align = self.align
            return align  # ?
  `,
  "an if and elif on different things": `
    def f(channel):
        if channel.has_anchors():
            address = fresh()
        elif channel.is_static():
            address = fixed()
        return address  # ?
  `,
  "a finally after a plain constructor": `
    def f():
        try:
            status = ClientThreads.Status()
            work(status)
        finally:
            status.finish()  # ?
  `,
  "a default that follows a harmless call into a broad try": `
    def f(path):
        try:
            path = path.as_posix()
            dump = b""
            dump = convert(path)
        except Exception:
            log("failed")
        return dump  # ?
  `,
  "a flag that every pass of a loop sets": `
    def f(rows):
        for row in rows:
            is_last = row.closes
        if is_last:  # ?
            close()
  `,
  "a broad handler after a plain unpacking": `
    def f(job):
        try:
            path, folder = job
            convert(path)
        except Exception:
            log(path)  # ?
  `,
  "a header row that sets what the rows below it read": `
    def f(rows):
        for row in rows:
            if row.is_header:
                section = row.title
            else:
                add(section, row)  # ?
  `,
  "a value that the first of each group sets": `
    def f(tracks):
        for track in tracks:
            if track.position == 1:
                side = track.title
            track.side = side  # ?
  `,
  "a finally after handlers that set it for the failures they expect": `
    def f(match):
        try:
            text = match.group(1)
        except IndexError:
            text = ""
        finally:
            show(text)  # ?
  `,
  "a test of a value that was just used": `
    def f(query):
        result = run(query)
        size = result.size
        if result:
            rows = result.rows
        return rows, size  # ?
  `,
  "a chain of cases": `
    def f(kind):
        if kind == "a":
            size = 1
        elif kind == "b":
            size = 2
        return size  # ?
  `,
  "a run of ifs on one subject": `
    def f(kind):
        if kind == "a":
            size = 1
        if kind == "b":
            size = 2
        return size  # ?
  `,
  "a narrow handler for what comes after the binding": `
    def f(command):
        try:
            process = Popen(command)
            process.wait(5)
        except TimeoutExpired:
            process.kill()  # ?
        except Exception:
            pass
  `,
  "a guard that the handler sets through a call": `
    def f():
        problems = None
        try:
            reply = fetch()
        except OSError as error:
            problems = describe(error)
        if not problems:
            show(reply)  # ?
  `,
  "two settings of one object": `
    class Model:
        def run(self, x):
            if self.projection is not None:
                projected = self.projection(x)
            if self.varies:
                return projected  # ?
  `,
  "a value carried from an earlier pass": `
    def f(rows):
        for row in rows:
            if row.continues:
                show(previous)  # ?
            previous = row
  `,
  "a function that a module defines for one platform": `
    if IS_OLD:
        def reraise(error):
            raise error
    wrap(reraise)  # ?
  `,
  "two tests, far apart, that between them cover what is given": `
    def f(depth, rows):
        if depth == 0:
            cost = flat(rows)
        prepare(rows)
        for row in rows:
            if depth > 0:
                cost = deep(row)
            show(cost)  # ?
  `,
  "a test after a loop whose first pass sets it": `
    def f(days, tables):
        for day in days:
            if day == 0:
                table = tables.get(day)
        if table is None:  # ?
            return None
  `,
  "a walrus that binds before its statement can fail": `
    def f(self):
        try:
            (folder := self.folder).open()
        except OSError:
            folder.create()  # ?
  `,
  "a test for None of a value whose method was just called": `
    def f(node):
        node.normalise()
        if node is not None:
            key = node.key
        return key  # ?
  `,
  "a test for a value that nothing in sight can leave out": `
    def f(view):
        row = view.current_row()
        if row is not None:
            title = row.title
        show(title)  # ?
  `,
  "a test of a value that was just used": `
    def f(job):
        log(job.name)
        if job:
            state = job.state
        show(state)  # ?
  `,
  "a test that raises instead of failing": `
    def f(form):
        if form.is_valid(raise_exception=True):
            saved = form.save()
        return saved  # ?
  `,
  "a chain of cases whose else does nothing": `
    def f(kind):
        if kind == "a":
            size = 1
        elif kind == "b":
            size = 2
        else:
            pass
        return size  # ?
  `,
  "an arm in a loop, and a read after the loop": `
    def f(lines):
        for line in lines:
            if line.startswith("name"):
                name = line[4:]
            else:
                skip(line)
        return name  # ?
  `,
  "an else that does not bind, and a read under another condition": `
    def f(source, verbose):
        if source.startswith("http"):
            origin = fetch(source)
        else:
            note(source)
        if verbose:
            show(origin)  # ?
  `,
  "attempts that count down to one that leaves": `
    def f(url):
        for left in range(3, 0, -1):
            try:
                reply = requests.get(url)
                break
            except ConnectionError:
                if left == 1:
                    raise
        return reply  # ?
  `,
  "a look in a dict that is named like a session": `
    def f(session):
        try:
            user = session.get("user", None)
            greet(user)
        except Exception:
            log(user)  # ?
  `,
  "the first part of a split, under a handler for a later part": `
    def f(line):
        try:
            key = line.split("=")[0]
            value = line.split("=")[1]
        except IndexError:
            log(key)  # ?
  `,
  "a read in a try of its own": `
    def f(path):
        try:
            rows = load(path)
        except Exception:
            log("cannot load")
        try:
            show(rows)  # ?
        except Exception as error:
            log("cannot show", error)
  `,
  "a handler that sets what a later test looks at": `
    def f(raw):
        try:
            output, task = parse(raw)
        except Exception:
            output = Output()
        check(output)
        return task  # ?
  `,
  "a module that is imported under a try": `
    def f():
        try:
            import yaml
        except ImportError:
            warn("no yaml")
        return yaml.VERSION  # ?
  `,
  "a broad handler around a lookup": `
    def f():
        try:
            system = os.name
        except Exception:
            pass
        return system  # ?
  `,
  "a handler that reads what is set after the call that fails": `
    def f(queue):
        try:
            queue.put("started")
            name = describe(queue)
            work(name)
        except Exception:
            log(name)  # ?
  `,
  "a request that is only built": `
    def f(url):
        try:
            message = Request(url)
            urlopen(message)
        except Exception:
            log(message)  # ?
  `,
  "a handler's read under a test of the error": `
    def f(url):
        try:
            reply = requests.get(url)
            reply.raise_for_status()
        except Exception as error:
            if is_throttled(error):
                wait(reply)  # ?
  `,
  "a test that an earlier one may have settled": `
    def f(options):
        if any([not options, "host" not in options]):
            return None
        if "host" in options:
            host = options["host"]
        return host  # ?
  `,
  "a builtin of Python 2 that is defined for Python 3": `
    if PY3:
        long = int
    CODERS = {long: encode}  # ?
  `,
  "an object that is made first in a try for what follows": `
    def f(work):
        try:
            thread = Thread(target=work)
            thread.start()
        except Exception as error:
            log(error)
        thread.join()  # ?
  `,
  "a test for None of a value whose length was taken": `
    def f(boxes):
        count = len(boxes)
        if boxes is not None:
            areas = measure(boxes)
        return areas, count  # ?
  `,
  "a read under a handler that ignores everything": `
    def f(place):
        try:
            query = build(place)
            try:
                found = fetch(query)
            except Exception:
                pass
            show(found)  # ?
            mark(place)
        except Exception:
            pass
  `,
  "a test of what has been imported": `
    import sys
    def f():
        if "importlib.metadata" in sys.modules:
            release = version("app")
        return release  # ?
  `,
  "a catch-all below the handler for what the call raises": `
    def f(link):
        try:
            line = link.recv(80)
            store(float(line))
        except OSError:
            return
        except Exception:
            log(line)  # ?
  `,
});

quiet({
  "a return that falls back on one without the name": `
    def f(rows, is_full):
        if is_full:
            extra = summarise(rows)
        try:
            return rows, extra
        except:
            return rows
  `,
  "a handler that ends in a function out of sight, named for errors": `
    from framework import handle_exception
    def f(text):
        try:
            size = int(text)
        except ValueError as error:
            handle_exception(error)
        return size
  `,
  "a handler that raises again through a context manager": `
    def f(client):
        try:
            reply = client.fetch()
        except Exception:
            with save_and_reraise_exception():
                clean_up()
        return reply
  `,
  "a context manager that suppresses warnings, not exceptions": `
    def f(x):
        with suppress_warnings():
            value = compute(x)
        return value
  `,
  "an else that falls back on a check which raises": `
    def check(unit, known):
        if unit not in known:
            raise ValueError(unit)
    def f(unit):
        if unit == "m":
            scale = 1
        else:
            check(unit, ["m"])
        return scale
  `,
  "the error of an argument parser, whatever it is called": `
    def f(text):
        ap = argparse.ArgumentParser()
        try:
            size = int(text)
        except ValueError:
            ap.error("not a number")
        return size
  `,
  "a short attempt with a fallback for any failure": `
    def f():
        try:
            from browser import launch
        except ImportError:
            pass
        try:
            launch()
            works = True
        except Exception:
            works = False
        return works
  `,
  "a helper that returns what a helper that raises would": `
    class Account:
        def stop(self, why):
            raise Failure(why)
        def refuse(self):
            return self.stop("refused")
        def sign_in(self):
            try:
                reply = fetch()
            except OSError:
                self.refuse()
            return reply
  `,
  "a handler that sets it too, before a finally that reads it": `
    def f(path):
        try:
            reply = open(path).read()
        except Exception:
            reply = Reply("failed")
        finally:
            return reply
  `,
  "the last attempt raises again": `
    def f(limit):
        for attempt in range(3):
            try:
                reply = fetch()
                break
            except OSError:
                if attempt == 2:
                    raise
        if reply:
            return reply
  `,
  "a clean-up that ignores its own failure": `
    def f(path):
        try:
            file = open(path)
            file.read()
        finally:
            try:
                file.close()
            except Exception:
                pass
  `,
  "a reload that asks locals()": `
    if "bpy" in locals():
        reload(tools)
    else:
        import tools
  `,
  "a builtin that only old versions need": `
    if OLD:
        range = xrange
    print(range(3))
  `,
  "a handler that kills its own process": `
    import os
    def f():
        try:
            app = start()
        except Exception:
            os.kill(os.getpid(), 9)
        app.run()
  `,
  "Python 2, which keeps the name of an exception": `
    def f():
        error = None
        try:
            work()
        except OSError, error:
            print "failed"
        return error
  `,
  "a length taken after a return for the empty list": `
    def f(rows):
        if not rows:
            return None
        count = len(rows)
        if count > 0:
            first = rows[0]
        return first
  `,
  "the error of a parser that a helper builds": `
    def f(text):
        try:
            size = int(text)
        except ValueError:
            build_parser().error("not a number")
        return size
  `,
  "a handler that answers with an error status": `
    def f(request):
        try:
            page = int(request.args["page"])
        except ValueError:
            request.error(400)
        return page
  `,
  "a handler that resets the board": `
    import machine
    def f(path):
        try:
            text = open(path).read()
        except OSError:
            machine.reset()
        return text
  `,
  "a probe that is kept in a variable": `
    def f(url):
        try:
            reply = requests.get(url)
        except Exception:
            has_reply = "reply" in locals()
            log(reply if has_reply else None)
  `,
  "a branch that ends in a redirect": `
    def f(user):
        if user.known:
            page = render(user)
        else:
            redirect("/login")
        return page
  `,
  "a lookup by text, under a handler for a later index": `
    def f(config, scripts):
        try:
            name = config["name"]
            show(scripts[name][1])
        except IndexError:
            log(name)
  `,
  "a branch that finishes the conversation": `
    async def f(message):
        if message.text:
            songs = search(message.text)
        else:
            await message.finish("nothing to look for")
        return songs
  `,
  "a handler that calls an inherited error method": `
    class Parser(Base):
        def read(self, path):
            try:
                text = open(path).read()
            except OSError:
                self.error("cannot read")
            return text
  `,
});

describe("a handler that calls an imported helper", () => {
  const program = `
    from errors import complain
    def f(text):
        try:
            size = int(text)
        except ValueError:
            complain(text)
        return size
  `;
  const rulesWith = (body) =>
    findingsOf(program, { modules: { "errors.py": `def complain(text):\n    ${body}\n` } }).map(({ rule }) => rule);

  test("goes on if the helper returns", () => expect(rulesWith("print(text)")).toEqual(["maybe-unbound"]));
  test("ends there if the helper always raises", () => expect(rulesWith("raise SystemExit(text)")).toEqual([]));
});

test("in a test file, a path on which the test has failed is only possible", () => {
  expectFindings(
    `
    def test_reply():
        if ready():
            reply = fetch()
        assert reply.ok  # expect: maybe-unbound possible
    `,
    { path: "tests/test_reply.py" },
  );
});

test("the names that one branch leaves unset are one mistake", () => {
  const findings = findingsOf(`
    def f(wide, dark):
        if wide:
            width, height = 2, 1
        if dark:
            colour = "black"
        draw(width)
        draw(height)
        draw(colour)
  `);
  const [width, height, colour] = findings.map(({ mistake }) => mistake);
  expect([findings.length, width === height, width === colour]).toEqual([3, true, false]);
});

test("a read that always fails is for unbound-local alone", () => {
  expectFindings(`
    def f(wide):
        if wide:
            size = 1
        else:
            print(size)  # expect: unbound-local
        return size
  `);
});

test("the cause is the branch that skips the first value, not one that would update it", () => {
  const findings = findingsOf(`
    def f(text, scaled):
        try:
            size = int(text)
        except ValueError:
            warn(text)
        if scaled:
            size = size * 2
        return size
  `);
  expect(findings.map(({ line, consequence }) => [line, consequence])).toEqual([
    [8, "`size` has no value here when line 3 raises `ValueError`."],
  ]);
});
