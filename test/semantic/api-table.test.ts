import { describe, expect, it } from "vitest";
import { API_TABLE } from "../../src/knowledge/libraries/table.js";
import { findingsOf } from "../rules/expect-findings.js";
import { tablesFor } from "../rules/tables.js";

const DOTTED_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;

const spellings = (entry) => [...(entry.names ?? []), ...(entry.shapes ?? []), ...(entry.methods ?? [])];
const isPositional = (argument) => typeof argument === "number" || argument === "*";
const isKeyword = (argument) => typeof argument === "string" && /^(\*\*|[A-Za-z_]\w*)$/.test(argument);

function overlaps(a, b) {
  const covers = (wide, other) => (wide === "*" && isPositional(other)) || (wide === "**" && isKeyword(other));
  return a === b || covers(a, b) || covers(b, a);
}

/** Callees for which a later entry speaks of an argument that an earlier one has already settled. */
function contradictions(table) {
  const found = [];
  for (const kind of ["names", "shapes"]) {
    const earlier = new Map();
    for (const entry of table) {
      for (const callee of entry[kind] ?? []) {
        const rivals = earlier.get(callee) ?? [];
        const clashes = (rival) =>
          rival.iterates === entry.iterates &&
          (!rival.when || String(rival.when.firstArgument) === String(entry.when?.firstArgument)) &&
          rival.takes.some((a) => entry.takes.some((b) => overlaps(a, b)));
        if (rivals.some(clashes)) found.push(callee);
        earlier.set(callee, [...rivals, entry]);
      }
    }
  }
  return found;
}

const REQUIREMENTS = {
  "has a name or a shape": (entry) => spellings(entry).length > 0,
  "spells callees as dotted names": (entry) => spellings(entry).every((callee) => DOTTED_NAME.test(callee)),
  "takes positions, keywords or the decorated function": ({ takes }) =>
    takes.length > 0 && takes.every((argument) => isPositional(argument) || isKeyword(argument) || argument === "@"),
  "says whose methods it lists": ({ methods, madeAs }) => !methods === !madeAs,
  "extends only a plan": ({ extendedBy, result }) => !extendedBy || result === "plan",
  "narrows by a pattern that keeps no state": ({ when }) => !when?.firstArgument.global && !when?.firstArgument.sticky,
  "says how its result holds what runs with it": ({ runs, result }) => runs !== "with-result" || result !== undefined,
  "runs with its result if that is lazy": ({ runs, result }) =>
    !["callable", "iterator", "object", "plan"].includes(result) || runs === "with-result",
  "returns items only of what it iterates": ({ result, iterates }) =>
    !["collection", "item"].includes(result) || iterates,
  "replaces only what it keeps": ({ replaces, runs }) => !replaces || runs === "later",
  "passes arguments only to what it calls": ({ passes, iterates, runs }) =>
    passes === undefined || (!iterates && runs !== "never"),
  "passes the rest from one position": ({ passes, takes }) =>
    passes !== "rest" || (takes.filter(isPositional).length === 1 && !takes.includes("*")),
  "names each argument that it passes": ({ argumentNames, passes }) =>
    !argumentNames || argumentNames.length === passes,
  "adapts only where it passes something": ({ adaptsToCallback, passes }) => !adaptsToCallback || passes > 0,
};

describe("the API table", () => {
  it.each(Object.entries(REQUIREMENTS))("every entry %s", (_, holds) => {
    expect(API_TABLE.filter((entry) => !holds(entry))).toEqual([]);
  });

  it("says one thing about each argument of each callee", () => {
    expect(contradictions(API_TABLE)).toEqual([]);
  });

  it("would show a contradiction behind a wildcard or a general shape", () => {
    const general = { shapes: ["bind"], takes: ["*"], runs: "now" };
    const narrowed = { shapes: ["bind"], when: { firstArgument: "string" }, takes: [1], runs: "later" };
    expect(contradictions([general, narrowed])).toEqual(["bind"]);
    expect(contradictions([narrowed, general])).toEqual([]);
  });
});

describe("what libraries do with a callback", () => {
  const safe = {
    "an Airflow task group that is laid out in the same pass": `
      from airflow.decorators import task_group
      for table in tables:
          @task_group(group_id=table)
          def load():
              Copy(task_id=table)
          start >> load()`,
    "the body of a Dagster job": `
      import dagster as dg
      jobs = []
      for table in tables:
          @dg.job(name=table)
          def load():
              copy.alias(table)()
          jobs.append(load)`,
    "an expression given to a polars DataFrame": `
      import polars as pl
      trips = pl.read_csv(path)
      parts = []
      for name, factor in pairs:
          trips = trips.with_columns(pl.col(name).map_elements(lambda v: v * factor))
          parts.append(df.select(pl.col(name).map_elements(lambda v: v * factor)))
      print(trips)`,
    "functions that Spark pickles or calls at once": `
      from pyspark.sql import functions as F
      for name, factor in pairs:
          spark.udf.register(name, lambda v: v * factor)
          parts.append(rows.mapInPandas(lambda batches: scale(batches, factor), schema))
          parts.append(F.transform(name, lambda v: v * factor))`,
    "JAX and TensorFlow control flow given by keyword": `
      import jax
      import tensorflow as tf
      for step in steps:
          x = jax.lax.fori_loop(0, 9, body_fun=lambda i, v: v + step, init_val=x)
          y = tf.cond(ready, true_fn=lambda: y + step, false_fn=zero)`,
    "a tenacity predicate given by keyword": `
      from tenacity import Retrying, retry_if_result
      for state in states:
          Retrying(retry=retry_if_result(predicate=lambda found: found != state))(poll)`,
  };
  it.each(Object.entries(safe))("not even possible: %s", (_, program) => {
    expect(findingsOf(program, { config: "min-confidence: possible" })).toEqual([]);
  });

  tablesFor("loop-capture").quiet({
    "a Series in a variable named col": `
      out = []
      for col, factor in pairs:
          out.append(col.apply(lambda v: v * factor))
          out.append(col.map_elements(lambda v: v * factor))`,
  });

  tablesFor("loop-capture").fixed({
    "GLib passes only the user data": [
      `
      for row in rows:
          GLib.idle_add(lambda: show(row))  # !
          GLib.timeout_add(50, lambda: hide(row))  # !`,
      "lambda row=row: hide(row)",
    ],
    "GTK keeps a cell function for each column": [
      `
      for index, column in enumerate(columns):
          column.set_cell_data_func(cell, lambda *args: draw(args, index))  # !`,
      "index=index",
    ],
    "wx takes the callable by keyword": [
      `
      for row in rows:
          wx.CallAfter(callableObj=lambda: show(row))  # !`,
      "row=row",
    ],
    "a Kivy trigger only schedules": [
      `
      for row in rows:
          trigger = Clock.create_trigger(lambda dt: show(row))  # !
          trigger()`,
      "lambda dt, row=row:",
    ],
    "Kivy's mainthread only schedules": [
      `
      from kivy.clock import mainthread
      for row in rows:
          @mainthread
          def update():  # !
              show(row)
          update()`,
      "row=row",
    ],
    "a Streamlit fragment runs again": [
      `
      import streamlit as st
      for city in cities:
          @st.fragment(run_every=5)
          def panel():  # !
              st.write(weather(city))
          panel()`,
      "city=city",
    ],
    "calling a Dagster op does not run it": [
      `
      from dagster import job, op
      @job
      def nightly():
          for table in tables:
              @op(name=table)
              def load():  # !
                  copy(table)
              load()`,
      "def make_load(table):",
    ],
    "a task inside an Airflow task group still runs later": [
      `
      from airflow.decorators import task, task_group
      for table in tables:
          @task_group(group_id=table)
          def group():  # !
              @task
              def load():
                  copy(table)
              load()
          group()`,
      "def make_group(table):",
    ],
    "an MCP prompt keeps its signature": [
      `
      for topic in topics:
          mcp.add_prompt(Prompt.from_function(lambda text: ask(topic, text), name=topic))  # !`,
      "lambda topic: lambda text: ask",
    ],
    "an imported Keras Lambda keeps its signature": [
      `
      from keras.layers import Lambda
      for index in range(3):
          model.add(Lambda(lambda x: x[index]))  # !`,
      "lambda index: lambda x: x[index]",
    ],
    "a polars LazyFrame defers": [
      `
      import polars as pl
      trips = pl.scan_csv(path)
      for name, factor in pairs:
          trips = trips.with_columns(pl.map_batches([name], lambda s: s[0] * factor))  # !
      trips.collect()`,
      "factor=factor",
    ],
    "datasets transforms rows as they are read": [
      `
      views = []
      for size in sizes:
          views.append(images.with_transform(lambda batch: resize(batch, size)))  # !
          views.append(images.to_iterable_dataset().map(lambda row: crop(row, size)))  # !`,
      "size=size",
    ],
  });

  tablesFor("clobbered-binding").fixed({
    "a Kivy button passes itself": [
      `
      from kivy.uix.button import Button
      for size in sizes:
          box.add_widget(Button(on_press=lambda size=size: pick(size)))  # !`,
      "lambda _instance=None, *, size=size:",
    ],
    "a Kivy request passes itself and the result": [
      `
      from kivy.network.urlrequest import UrlRequest
      for url in urls:
          UrlRequest(url, on_success=lambda request, url=url: done(url))  # !`,
      "lambda request, _result, *, url=url:",
    ],
  });
});

/** The statement in a loop over `k`, with what it gives used after the loop. */
const looped = (setup: string, statement: string) => `
  ${setup}
  out = []
  for k in keys:
      ${statement}
  use(out)`;

function reports(setup: string, expressions: string[]) {
  it.each(expressions)("reports %s", (expression) => {
    const findings = findingsOf(looped(setup, `out.append(${expression})`));
    expect(findings.map(({ rule, confidence }) => `${rule} ${confidence}`)).toEqual([
      expect.stringMatching(/^loop-capture (certain|likely)$/),
    ]);
  });
}

function allows(setup: string, expressions: string[]) {
  it.each(expressions)("allows %s", (expression) => {
    expect(findingsOf(looped(setup, `out.append(${expression})`), { config: "min-confidence: possible" })).toEqual([]);
  });
}

describe("polars", () => {
  const setup = "import polars as pl; lf = pl.scan_csv(path); df = pl.read_csv(path)";
  const scaled = "pl.col(k).map_elements(lambda v: v * k)";
  reports(setup, [
    ...["head", "tail", "first", "count", "sum"].map((method) => `lf.${method}().with_columns(${scaled})`),
    ...["head", "first", "count", "sum", "top_k"].map((method) => `lf.map_batches(lambda f: f * k).${method}()`),
    ...["head", "first", "count", "sum", "top_k"].map((method) => `lf.with_columns(${scaled}).${method}()`),
    `lf.group_by(k).head().select(${scaled})`,
    `lf.top_k(3, by=${scaled})`,
    `lf.group_by(k).having(${scaled})`,
    `pl.scan_pyarrow_dataset(data).select(${scaled})`,
    `pl.concat(items=[lf.select(${scaled})])`,
    `lf.select(pl.struct(size=${scaled}))`,
    `lf.select(pl.col(k).over(k, order_by=${scaled}))`,
    `lf.select(pl.when(a).then(1).when(${scaled}).then(2))`,
    "lf.select(pl.col(k).head().map_elements(lambda v: v * k))",
    "lf.select(pl.first(k).map_batches(lambda s: s * k))",
    "lf.select(pl.fold(0, lambda a, b: a + b * k, names))",
    "lf.select(pl.reduce(lambda a, b: a + b * k, names))",
    "lf.group_by(k).map_groups(lambda f: f * k, None)",
    "lf.rename(lambda name: name + k)",
  ]);
  allows(setup, [
    `df.head().with_columns(${scaled})`,
    `df.with_columns_seq(${scaled})`,
    `lf.head().collect().with_columns(${scaled})`,
    `lf.describe().with_columns(${scaled})`,
    `lf.profile()[0].with_columns(${scaled})`,
    `pl.concat([lf.select(${scaled})]).collect()`,
    "pl.concat(pl.read_csv(k + name) for name in names)",
    "df.select(pl.fold(0, lambda a, b: a + b * k, names))",
    "lf.map_batches(lambda f: f * k).head().collect()",
  ]);
  tablesFor("clobbered-binding").fixed({
    "map_elements passes one value": [
      looped(setup, "out.append(lf.select(pl.col(k).map_elements(lambda k=k: k)))  # !"),
      "*, k=k:",
    ],
  });
});

describe("dask", () => {
  allows("import dask.dataframe as dd; rows = dd.read_csv(path)", ["rows.head().apply(lambda v: v * k)"]);
});

describe("Spark", () => {
  const setup = "from pyspark.sql import functions as F; lines = sc.textFile(path)";
  reports(setup, [
    ...["zipWithIndex()", "zipWithUniqueId()", "pipe(tool)", "sampleByKey(False, shares)", "randomSplit(shares)"].map(
      (stage) => `lines.map(lambda v: v * k).${stage}`,
    ),
    "lines.mapPartitionsWithIndex(lambda index, rows: scale(rows, k))",
    "lines.foldByKey(0, func=lambda a, b: a + b * k)",
    "lines.aggregateByKey(0, add, combFunc=lambda a, b: a + b * k)",
  ]);
  allows(setup, [
    "lines.combineByKey(lambda v: v * k, add, add)",
    "lines.aggregateByKey(0, seqFunc=lambda a, b: a + b * k, combFunc=add)",
    "lines.groupBy(lambda row: row[k])",
    "lines.sortBy(lambda row: row[k])",
    "lines.foreach(lambda row: send(row, k))",
    "rows.groupBy(k).applyInPandas(lambda group: group * k, schema)",
    "F.zip_with(left, right, lambda a, b: a + b * k)",
    "F.array_sort(k, comparator=lambda a, b: a[k] - b[k])",
  ]);
  tablesFor("loop-capture").withoutFix({
    "a udf keeps the values of its first use": `
      from pyspark.sql.functions import udf
      def pad_all(rows, widths):
          @udf("string")
          def pad(text):  # !
              return text.ljust(width)
          for column, width in widths:
              rows = rows.withColumn(column, pad(column))`,
  });
  tablesFor("clobbered-binding").withoutFix({
    "applyInPandas counts the parameters": `
      for k in keys:
          out.append(rows.groupBy(k).applyInPandas(lambda group, k=k: group * k, schema))  # !`,
  });
});

describe("Streamlit", () => {
  const setup = "import streamlit as st";
  reports(setup, [
    "st.time_input(k, on_change=lambda: save(k))",
    "st.chat_input(k, on_submit=lambda: save(k))",
    "st.dataframe(k, on_select=lambda: save(k))",
    "st.download_button(k, lambda: export(k))",
  ]);
  allows(setup, ["st.pills(k, options, format_func=lambda option: labels[k][option])"]);
  tablesFor("loop-capture").fixed({
    "a dialog runs again": [
      `
      import streamlit as st
      for city in cities:
          @st.dialog("Weather")
          def show():  # !
              st.write(weather(city))
          if st.button(city):
              show()`,
      "city=city",
    ],
  });
});

describe("Airflow", () => {
  const decorated = (decorator: string, mark = "") => `
    from airflow.sdk import task
    for table in tables:
        @task.${decorator}(task_id=table)
        def load():${mark}
            return copy(table)
        load()`;
  tablesFor("loop-capture").quiet({
    "a virtualenv task is sent as source": decorated("virtualenv"),
    "so is one for another interpreter": decorated("external_python"),
    "and so is an operator's function": `
      for table in tables:
          def load():
              copy(table)
          tasks.append(PythonVirtualenvOperator(task_id=table, python_callable=load))`,
  });
  tablesFor("loop-capture").fixed({
    "calling a bash task does not run it": [decorated("bash", "  # !"), "def make_load(table):"],
  });
});
