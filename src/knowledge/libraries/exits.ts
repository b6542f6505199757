import { within, words } from "../words.js";

/** Functions that only raise or end the program, by qualified name. */
export const NEVER_RETURN: ReadonlySet<string> = new Set([
  ...words("exit quit sys.exit _thread.exit flask.abort quart.abort bottle.abort werkzeug.exceptions.abort"),
  ...words("six.reraise six.raise_from streamlit.stop streamlit.rerun twisted.internet.defer.returnValue"),
  ...within("os", "_exit abort execl execle execlp execlpe execv execve execvp execvpe"),
  ...within("machine", "reset soft_reset deepsleep"),
  ...within("pytest", "fail skip xfail exit"),
  ...within("typing typing_extensions", "assert_never"),
]);

/** The same by their last two names, for receivers of unknown type: argparse, click, unittest, DRF, Ansible, Twisted. */
export const NEVER_RETURN_SHAPES: ReadonlySet<string> = new Set([
  ...words("sys.exit parser.error parser.exit opts.error ctx.exit ctx.abort ctx.fail failure.raiseException"),
  ...words("self.fail self.skipTest self.permission_denied module.fail_json module.exit_json"),
]);
