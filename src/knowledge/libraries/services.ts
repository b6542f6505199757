import { within, words } from "../words.js";
import { DRAINS, HOLDS, MARKS, REGISTERS, WRAPS } from "./behaviours.js";
import type { Libraries } from "./entry.js";

/** A decorator that makes the function's parameters part of a public interface. */
const PUBLISHES = { ...REGISTERS, readsSignature: true } as const;
/** The same, where the function counts only once what the decorator returns is put to use. */
const DESCRIBES = { ...HOLDS, readsSignature: true } as const;
const READ_LATER = { runs: "later", readsSignature: true } as const;

/** Web frameworks, browser interfaces, databases, task runners and command lines. */
export const SERVICES: Libraries = {
  FastAPI: [
    // Flask and others spell routes alike without reading signatures; a factory is right for them all.
    { shapes: words("get post put delete head options api_route websocket"), takes: ["@"], ...PUBLISHES },
    // Without a path or a known receiver, this may be mock's `patch`.
    { shapes: ["patch"], when: { firstArgument: /^\// }, takes: ["@"], ...PUBLISHES },
    { shapes: within("app api router bp blueprint", "patch"), takes: ["@"], ...PUBLISHES },
    { shapes: words("add_api_route add_api_websocket_route"), takes: [1, "endpoint"], ...READ_LATER },
    { names: within("fastapi", "Depends Security"), shapes: ["Depends"], takes: [0, "dependency"], ...DESCRIBES },
    { shapes: within("background_tasks background tasks", "add_task"), takes: [0], runs: "later" },
    { shapes: words("middleware exception_handler on_event"), takes: ["@"], ...REGISTERS },
    { shapes: words("add_exception_handler add_event_handler register_error_handler"), takes: [1], runs: "later" },
    {
      shapes: words("StreamingResponse StreamingHttpResponse stream_with_context"),
      takes: [0],
      iterates: true,
      ...HOLDS,
    },
  ],
  "Flask, Starlette, aiohttp": [
    {
      shapes: words("route errorhandler app_errorhandler template_filter template_global"),
      takes: ["@"],
      ...REGISTERS,
    },
    { shapes: ["add_url_rule"], takes: [2, "view_func"], runs: "later" },
    { shapes: words("before_request before_app_request context_processor"), takes: [0], ...REGISTERS, passes: 0 },
    {
      shapes: words("after_request after_app_request after_this_request teardown_request teardown_appcontext"),
      takes: [0],
      ...REGISTERS,
      passes: 1,
    },
    { shapes: ["call_on_close"], takes: [0], ...REGISTERS, passes: 0 },
    { shapes: ["add_route"], takes: [1, 2, "endpoint", "handler"], runs: "later" },
    { shapes: within("router", "add_get add_post add_put add_patch add_delete"), takes: [1, "handler"], runs: "later" },
    { names: within("starlette.routing", "Route WebSocketRoute"), takes: [1, "endpoint"], ...HOLDS },
  ],
  "Socket.IO": [
    { shapes: words("on once listen"), takes: ["@"], ...REGISTERS },
    { shapes: within("sio socketio", "on on_event"), takes: [1, "handler"], runs: "later" },
    { shapes: within("sio socketio", "on on_event"), takes: ["@"], ...REGISTERS },
    { shapes: within("sio bot client", "event"), takes: [0], ...REGISTERS },
    { shapes: within("sio socketio", "emit"), takes: ["callback"], runs: "later" },
    { shapes: ["start_background_task"], takes: [0, "target"], runs: "background", passes: "rest" },
  ],
  Scrapy: [
    {
      names: within("scrapy scrapy.http", "Request FormRequest JsonRequest"),
      shapes: within("response", "follow follow_all"),
      takes: [1, "callback", "errback"],
      runs: "background",
      isDetached: true,
      passes: 1,
      argumentNames: ["response"],
    },
  ],
  Django: [
    {
      names: ["django.db.transaction.on_commit"],
      shapes: ["on_commit"],
      takes: [0, "func"],
      runs: "later",
      passes: 0,
      doneBy: ["atomic"],
    },
    { names: within("django.urls", "path re_path"), takes: [1, "view"], ...HOLDS },
    { names: ["django.dispatch.receiver"], takes: ["@"], ...REGISTERS },
    {
      shapes: within("pre_save post_save pre_delete post_delete m2m_changed post_migrate", "connect"),
      takes: [0, "receiver"],
      runs: "later",
    },
    {
      names: words(`
      django.db.transaction.atomic django.views.decorators.csrf.csrf_exempt django.utils.functional.lazy
      django.contrib.auth.decorators.login_required flask_login.login_required`),
      takes: [0, "@"],
      ...WRAPS,
    },
    { names: within("django.contrib.admin", "action display"), takes: [0, "@"], ...MARKS },
    { names: ["django.utils.functional.SimpleLazyObject"], takes: [0], ...HOLDS, passes: 0 },
    { names: ["django.utils.functional.cached_property"], takes: [0], ...HOLDS, passes: 1 },
    { shapes: ["RunPython"], takes: [0, 1, "code", "reverse_code"], ...HOLDS, passes: 2 },
    { shapes: ["get_or_set"], takes: [1, "default"], runs: "now" },
    { shapes: words("bulk_create bulk_update add_all bulk_save_objects insert_many"), takes: [0], ...DRAINS },
    { shapes: words("simple_tag inclusion_tag"), takes: [0, "@"], ...PUBLISHES },
  ],
  SQLAlchemy: [
    // SQLAlchemy picks among an event's signatures by the listener's parameters.
    { names: ["sqlalchemy.event.listen"], shapes: ["event.listen"], takes: [2, "fn"], ...READ_LATER },
    { names: ["sqlalchemy.event.listens_for"], shapes: ["listens_for"], takes: ["@"], ...PUBLISHES },
    { shapes: words("Column mapped_column"), takes: words("default onupdate insert_default"), ...DESCRIBES },
    { names: ["sqlalchemy.ext.hybrid.hybrid_property"], takes: [0], ...HOLDS },
    { shapes: within("conn connection session", "run_sync"), takes: [0], runs: "now" },
  ],
  pydantic: [
    { names: ["pydantic.Field"], takes: ["default_factory"], ...DESCRIBES },
    {
      names: within("pydantic", "validator field_validator model_validator validate_call"),
      takes: ["@"],
      ...DESCRIBES,
    },
    {
      names: within("pydantic", "AfterValidator BeforeValidator PlainValidator PlainSerializer"),
      takes: [0],
      ...DESCRIBES,
    },
  ],
  "Celery, Airflow, Prefect, Dagster": [
    { shapes: words("task shared_task"), takes: [0, "@"], ...PUBLISHES },
    {
      shapes: words("PythonOperator BranchPythonOperator ShortCircuitOperator PythonSensor"),
      takes: ["python_callable"],
      ...READ_LATER,
    },
    { shapes: within("task", "python branch short_circuit sensor bash"), takes: [0, "@"], ...PUBLISHES },
    // These run the function's source in another interpreter, where no captured variable exists, early or late.
    {
      shapes: [
        ...words(
          "PythonVirtualenvOperator ExternalPythonOperator BranchPythonVirtualenvOperator BranchExternalPythonOperator",
        ),
        ...within("task", "virtualenv external_python branch_virtualenv branch_external_python"),
      ],
      takes: [0, "python_callable", "@"],
      runs: "never",
    },
    // These run the body when the result is called, to lay out the graph.
    {
      names: words("airflow.decorators.dag airflow.sdk.dag prefect.flow"),
      shapes: ["task_group"],
      takes: [0, "@"],
      ...WRAPS,
      readsSignature: true,
    },
    { names: ["prefect.task"], takes: [0, "@"], ...WRAPS, readsSignature: true },
    {
      names: within("dagster", "asset multi_asset asset_check sensor asset_sensor schedule resource"),
      shapes: ["asset", "multi_asset", "asset_check", ...within("dg dagster", "sensor schedule")],
      takes: [0, "@"],
      ...DESCRIBES,
    },
    // The body of a job or graph runs as it is decorated. Calling an op there only wires the op in.
    { names: within("dagster", "job graph"), takes: [0, "@"], runs: "now", readsSignature: true },
    { names: ["dagster.op"], shapes: within("dg dagster", "op"), takes: [0, "@"], ...PUBLISHES },
  ],
  "Typer, Click, Fire": [
    { shapes: words("command group callback slash_command hybrid_command"), takes: ["@"], ...PUBLISHES },
    { names: within("click", "command group"), takes: [0, "@"], ...HOLDS },
    { names: within("click", "option argument"), takes: ["@"], ...MARKS },
    { names: within("click", "pass_context pass_obj"), takes: [0], ...WRAPS },
    { names: within("click", "Command Group Option"), takes: ["callback"], ...HOLDS },
    { names: words("typer.run fire.Fire"), takes: [0], runs: "now", readsSignature: true },
  ],
  // A command's parameters are filled from the message.
  "discord.py": [
    { names: ["discord.ext.commands.Command"], takes: [0, "func"], ...DESCRIBES },
    { names: ["discord.app_commands.Command"], takes: ["callback"], ...DESCRIBES },
  ],
  "LangChain, LangGraph, MCP": [
    // The signature becomes a tool's schema.
    { shapes: words("tool tool_plain"), takes: [0, "@"], ...PUBLISHES },
    { shapes: words("resource prompt"), takes: ["@"], ...PUBLISHES },
    { shapes: ["add_tool"], takes: [0, "fn"], ...READ_LATER },
    { shapes: ["Prompt.from_function"], takes: [0, "fn"], ...DESCRIBES },
    {
      names: words("langchain_core.tools.tool langchain.tools.tool agents.function_tool"),
      takes: [0, "@"],
      ...DESCRIBES,
    },
    {
      shapes: words("Tool.from_function StructuredTool.from_function FunctionTool.from_defaults FunctionTool"),
      takes: [0, "func", "fn", "coroutine"],
      ...DESCRIBES,
    },
    { shapes: words("Tool StructuredTool"), takes: ["func", "coroutine"], ...DESCRIBES },
    { shapes: ["RunnableLambda"], takes: [0, "func"], ...DESCRIBES },
    {
      shapes: ["add_conditional_edges", ...within("builder workflow graph_builder graph", "add_node")],
      takes: [1],
      ...READ_LATER,
    },
  ],
  Gradio: [
    { shapes: words("click change"), takes: [0, "fn"], ...READ_LATER },
    { shapes: words("submit upload select load then success input blur release tick"), takes: ["fn"], ...READ_LATER },
    { shapes: words("click.then submit.then change.then"), takes: [0, "fn"], ...READ_LATER },
    { shapes: within("gr gradio", "Interface ChatInterface"), takes: [0, "fn"], ...DESCRIBES },
    { shapes: within("gr gradio", "on"), takes: [1, "fn", "@"], ...READ_LATER },
    { shapes: [...within("gr gradio", "render"), "click", "change"], takes: ["@"], ...PUBLISHES },
  ],
  NiceGUI: [
    // NiceGUI passes the event only to a handler that has a parameter without a default, so defaults are safe.
    {
      shapes: within(
        "ui",
        "button chip item menu_item checkbox switch select radio toggle slider input number textarea",
      ),
      takes: ["on_click", "on_change"],
      runs: "later",
    },
    // These count all the parameters, to decide whether to pass the client or the error.
    {
      shapes: within("app client", "on_connect on_disconnect on_delete on_startup on_shutdown on_exception"),
      takes: [0, "handler"],
      ...READ_LATER,
    },
    { shapes: ["ui.timer"], takes: [1, "callback"], runs: "later", passes: 0 },
    { shapes: ["ui.page"], takes: ["@"], ...PUBLISHES },
    { shapes: ["ui.refreshable"], takes: [0], ...HOLDS },
    { shapes: words("bind_text_from bind_value_from bind_visibility_from"), takes: [2, "backward"], runs: "later" },
  ],
  Streamlit: [
    {
      shapes: words(`
      button form_submit_button download_button checkbox toggle radio selectbox multiselect slider select_slider
      text_input text_area number_input date_input time_input datetime_input file_uploader data_editor color_picker
      camera_input audio_input pills segmented_control feedback link_button menu_button pagination tabs expander popover`),
      takes: ["on_click", "on_change"],
      runs: "later",
    },
    { shapes: ["chat_input"], takes: ["on_submit"], runs: "later" },
    {
      shapes: words("dataframe plotly_chart altair_chart vega_lite_chart pydeck_chart"),
      takes: ["on_select"],
      runs: "later",
    },
    { shapes: ["download_button"], takes: [1, "data"], runs: "later", passes: 0 },
    {
      shapes: words("radio selectbox multiselect select_slider pills segmented_control menu_button"),
      takes: ["format_func"],
      runs: "now",
      passes: 1,
    },
    {
      shapes: within("st streamlit", "cache_data cache_resource"),
      takes: [0, "@"],
      ...WRAPS,
      readsSignature: true,
      caches: "by-source",
    },
    { shapes: within("st streamlit", "Page"), takes: [0, "page"], ...HOLDS, passes: 0 },
    // A fragment runs when it is called, and again by itself after the script has ended.
    { shapes: within("st streamlit", "fragment"), takes: [0, "func", "@"], ...REGISTERS },
    { shapes: within("st streamlit", "dialog"), takes: ["@"], ...REGISTERS },
  ],
  ipywidgets: [
    { shapes: ["observe"], takes: [0, "handler"], runs: "later" },
    { shapes: words("interact interact_manual interactive interactive_output"), takes: [0, "@"], ...READ_LATER },
  ],
  Prometheus: [{ shapes: ["set_function"], takes: [0], runs: "later", replaces: true, passes: 0 }],
};
