import { within, words } from "../words.js";
import { HANDLES_EVENT, HOLDS, REGISTERS } from "./behaviours.js";
import type { ApiEntry, Libraries } from "./entry.js";

const TK_SEQUENCE = /^<.+>$/;

/** Qt's bindings, and the modules in which projects wrap them. */
export const QT_MODULE = /^(PyQt|PySide)|(^|\.)[a-z]*[qQ]t\w*(\.|$)/;
/** PySide 2, unlike PyQt, leaves a slot's parameter alone if it has a default. */
export const PYSIDE_2 = /^PySide2?(\.|$)/;

function qtSignals(signals: string, argumentNames: readonly string[]): ApiEntry {
  const connected = { shapes: within(signals, "connect"), takes: [0], runs: "later" } as const;
  if (argumentNames.length === 0) return { ...connected, passes: 0 };
  return { ...connected, passes: argumentNames.length, argumentNames, adaptsToCallback: true };
}

/** Desktop toolkits, and devices. */
export const DESKTOP: Libraries = {
  "Tk, CustomTkinter": [
    {
      shapes: words(`
      Button Checkbutton Radiobutton CTkButton CTkCheckBox CTkRadioButton CTkSwitch
      add_command add_checkbutton add_radiobutton insert_command heading`),
      takes: ["command"],
      runs: "later",
      passes: 0,
    },
    {
      shapes: words("Scale OptionMenu CTkSlider CTkOptionMenu CTkComboBox CTkSegmentedButton"),
      takes: ["command"],
      runs: "later",
      passes: 1,
      argumentNames: ["value"],
    },
    { shapes: words("Spinbox Scrollbar"), takes: ["command"], runs: "later" },
    { shapes: words("config configure entryconfig entryconfigure"), takes: ["command"], runs: "later", replaces: true },
    { shapes: ["bind"], when: { firstArgument: TK_SEQUENCE }, takes: [1, "func"], ...HANDLES_EVENT },
    { shapes: ["bind"], takes: [1], runs: "later" },
    { shapes: ["bind_all"], takes: [1, "func"], ...HANDLES_EVENT },
    { shapes: words("tag_bind bind_class"), takes: [2, "func"], ...HANDLES_EVENT },
    { shapes: ["after"], takes: [1], runs: "later", passes: "rest" },
    { shapes: ["after_idle"], takes: [0], runs: "later", passes: "rest" },
    {
      shapes: words("trace_add trace_variable"),
      takes: [1, "callback"],
      runs: "later",
      passes: 3,
      argumentNames: ["name", "index", "mode"],
    },
    {
      shapes: ["trace"],
      when: { firstArgument: /^[rwu]+$/ },
      takes: [1],
      runs: "later",
      passes: 3,
      argumentNames: ["name", "index", "mode"],
    },
    {
      shapes: words("protocol wm_protocol"),
      when: { firstArgument: /^WM_/ },
      takes: [1, "func"],
      runs: "later",
      replaces: true,
      passes: 0,
    },
  ],
  turtle: [{ shapes: words("onkey onkeypress onkeyrelease ontimer"), takes: [0, "fun"], runs: "later", passes: 0 }],
  Qt: [
    // Arguments are listed only for a signal that carries equally many on every common widget that has it.
    qtSignals("clicked triggered toggled", ["checked"]),
    qtSignals("valueChanged sliderMoved dateChanged timeChanged dateTimeChanged", ["value"]),
    qtSignals("currentIndexChanged tabCloseRequested doubleClicked", ["index"]),
    qtSignals("currentTextChanged textEdited editTextChanged textActivated linkActivated", ["text"]),
    qtSignals("stateChanged checkStateChanged", ["state"]),
    qtSignals("customContextMenuRequested", ["position"]),
    qtSignals("cellClicked cellDoubleClicked cellChanged", ["row", "column"]),
    qtSignals(
      "timeout released returnPressed editingFinished accepted rejected aboutToShow aboutToHide aboutToQuit",
      [],
    ),
    {
      shapes: within(
        `pressed activated hovered started finished destroyed readyRead textChanged currentChanged currentRowChanged
      selectionChanged itemChanged itemClicked itemDoubleClicked itemSelectionChanged buttonClicked`,
        "connect",
      ),
      takes: [0],
      runs: "later",
    },
    { shapes: ["singleShot"], takes: [1, 2], runs: "later", passes: 0 },
    { shapes: ["addAction"], takes: [1, 2, 3], runs: "later" },
    { shapes: ["QAction"], takes: ["triggered", "toggled"], runs: "later" },
    { shapes: words("QPushButton QToolButton"), takes: ["clicked"], runs: "later" },
    { shapes: ["QShortcut"], takes: [2, "activated"], runs: "later" },
    { shapes: words("pyqtSlot Slot"), takes: ["@"], runs: "never", result: "same", readsSignature: true },
  ],
  GTK: [
    // This is matplotlib's older spelling too. What a handler gets depends on the signal.
    {
      shapes: words("connect connect_after connect_data connect_object"),
      when: { firstArgument: "string" },
      takes: [1],
      runs: "later",
    },
    { shapes: within("GLib GObject gobject", "idle_add"), takes: [0], runs: "later", passes: "rest" },
    {
      shapes: within("GLib GObject gobject", "timeout_add timeout_add_seconds"),
      takes: [1],
      runs: "later",
      passes: "rest",
    },
    { shapes: within("GLib GObject gobject", "io_add_watch"), takes: [2, 3], runs: "later" },
    {
      shapes: words("set_cell_data_func set_sort_func set_visible_func"),
      takes: [0, 1],
      runs: "later",
      replaces: true,
    },
  ],
  wx: [
    { shapes: ["Bind"], takes: [1, "handler"], ...HANDLES_EVENT },
    { shapes: ["CallAfter"], takes: [0, "callableObj"], runs: "later", passes: "rest" },
    { shapes: ["CallLater"], takes: [1, "callableObj"], runs: "later", passes: "rest" },
  ],
  Kivy: [
    // Calling a trigger, or what `mainthread` or `triggered` returns, only schedules the function.
    {
      shapes: within("Clock", "schedule_once schedule_interval create_trigger"),
      takes: [0, "callback"],
      runs: "later",
      passes: 1,
      argumentNames: ["dt"],
    },
    { shapes: words("schedule_once schedule_interval"), takes: [0], runs: "later" },
    { shapes: ["bind"], takes: ["on_press", "on_release"], runs: "later", passes: 1, argumentNames: ["instance"] },
    {
      shapes: ["bind"],
      takes: words("text value active state focus size pos"),
      runs: "later",
      passes: 2,
      argumentNames: ["instance", "value"],
    },
    { shapes: ["fbind"], takes: [1], runs: "later" },
    { names: ["kivy.clock.mainthread"], takes: [0], runs: "later" },
    { names: ["kivy.clock.triggered"], takes: ["@"], runs: "later" },
    {
      names: words("kivy.uix.button.Button kivy.uix.togglebutton.ToggleButton"),
      takes: ["on_press", "on_release"],
      ...HOLDS,
      passes: 1,
      argumentNames: ["instance"],
    },
    {
      names: ["kivy.network.urlrequest.UrlRequest"],
      takes: [1, ...words("on_success on_redirect on_failure on_error")],
      runs: "background",
      passes: 2,
      argumentNames: ["request", "result"],
    },
  ],
  matplotlib: [
    { shapes: ["mpl_connect"], takes: [1, "func"], ...HANDLES_EVENT, doneBy: words("show close") },
    { shapes: ["on_clicked"], takes: [0, "func"], ...HANDLES_EVENT },
    { shapes: ["FuncFormatter"], takes: [0, "func"], ...HOLDS, passes: 2, argumentNames: ["value", "position"] },
    {
      shapes: words("set_major_formatter set_minor_formatter"),
      takes: [0, "formatter"],
      runs: "later",
      replaces: true,
      passes: 2,
      argumentNames: ["value", "position"],
      doneBy: words("savefig show close clf cla draw pause pyplot"),
    },
    { shapes: ["FuncAnimation"], takes: [1, "func", "init_func"], ...HOLDS },
  ],
  manim: [
    // Curves are computed as they are made.
    {
      shapes: words(
        "ParametricFunction ParametricCurve FunctionGraph ImplicitFunction Surface ArrowVectorField StreamLines",
      ),
      takes: [0],
      runs: "now",
    },
    // An updater is called on every frame, for as long as its object is in the scene.
    { shapes: ["always_redraw"], takes: [0, "func"], ...HOLDS },
    { shapes: ["add_updater"], takes: [0, "update_function"], runs: "later", doneBy: words("remove clear FadeOut") },
  ],
  "OpenCV, keyboard, RPi.GPIO, ROS 2, prompt_toolkit": [
    { shapes: ["createTrackbar"], takes: [4], runs: "later", passes: 1, argumentNames: ["position"] },
    { shapes: ["setMouseCallback"], takes: [1], runs: "later", replaces: true, passes: 5 },
    { shapes: ["add_hotkey"], takes: [1, "callback"], runs: "later" },
    { shapes: ["add_event_detect"], takes: [2, "callback"], runs: "later", passes: 1, argumentNames: ["channel"] },
    { shapes: ["create_subscription"], takes: [2, "callback"], runs: "later", readsSignature: true },
    {
      shapes: within("kb bindings key_bindings", "add"),
      takes: ["@"],
      ...REGISTERS,
      passes: 1,
      argumentNames: ["event"],
    },
  ],
};

/** Outside interactive mode it blocks until every figure is closed. */
export const SHOWS_PLOTS = "matplotlib.pyplot.show";
