import { test } from "vitest";
import { expectFindings } from "../expect-findings.js";
import { tablesFor } from "../tables.js";

const { possible, quiet, withoutFix } = tablesFor("leaked-loop-variable");

withoutFix({
  "a loop that never reads its own variable, reported once": `
    for order in orders: ship(order)
    for refund in refunds:
        notify(order)  # !
        close(order)
  `,
  "what the first loop over the same thing looked up, inside an outer loop": `
    for item in items:
        for name in names:
            layer = layers[name]
        for name in names:
            draw(name, layer.level)  # !
        for name in others:
            layer = layers[name]
  `,
  "an index into the same items": `
    for i, row in enumerate(rows): check(i, row)
    for failed in failures:
        print(rows[failed], reasons[i])  # !
  `,
});

possible({
  "a count from 1, which ends as the total": `
    def f(rows):
        for total, row in enumerate(rows, 1):
            check(row)
        for number, row in enumerate(rows, 1):
            show(number, total, row)  # ?
  `,
  "a last pass that the code between the loops relies on too": `
    def f(terms):
        for term in terms:
            sign = sign_of(term)
        flip(sign)
        for other in terms:
            compare(other, term)  # ?
  `,
  "a loop that reads its own variable and goes over something else": `
    for order in orders: ship(order)
    for refund in refunds:
        notify(refund, order)  # ?
  `,
  "a comprehension": `
    for bed in beds: water(bed)
    dry = [pot for pot in pots if bed.dry]  # ?
  `,
  "one more round with the last number of a count": `
    def f(steps, names, table):
        for step in range(steps):
            for name in names:
                ramp(table[name][step])
        for name in names:
            hold(table[name][step])  # ?
  `,
});

quiet({
  "an earlier loop over one item": `
    def f(lamp, sensors, results):
        for light in [lamp]:
            for sensor in sensors:
                measure(light, sensor)
        for sensor in sensors:
            results[light, sensor] = read(sensor)
  `,
  "a plain read": `
    for row in rows: show(row)
    underline(row)
  `,
  "what a search found": `
    for user in users:
        if user.is_admin: break
    for task in tasks: notify(user)
  `,
  "a preset count": `
    n = 0
    for n in counts: pass
    for row in rows: print(n)
  `,
  "a loop that only repeats": `
    for user in users: greet(user)
    for attempt in range(3): ping(user)
  `,
  "a loop over what was left": `
    for page in pages: show(page)
    for line in page: show(page)
  `,
});

test("a read that may also be unbound gets one rule", () => {
  expectFindings(`
    from gettext import gettext as _
    def f(names, layers):
        for name in names:
            size = layers[name].size
        for name in names:
            draw(name, size)  # expect: leaked-loop-variable
    def g(user):
        if user: profile, _ = find(user)
        return _("Hello")  # expect: shadowed-call
    def h(xs, ys):
        for x in xs: pass
        return [x for y in ys]  # expect: leaked-loop-variable possible
  `);
});
