import { within, words } from "../words.js";
import { COLLECTS, DRAINS, FORWARDS, HOLDS, LAZY, PLANS, WRAPS } from "./behaviours.js";
import type { Libraries } from "./entry.js";

const OPTIMIZERS = `
  minimize minimize_scalar root root_scalar fsolve least_squares leastsq brentq brenth ridder bisect newton toms748
  fixed_point fmin fmin_bfgs fmin_cg fmin_powell fmin_l_bfgs_b fmin_slsqp fmin_cobyla fmin_tnc fminbound brent golden
  brute basinhopping differential_evolution dual_annealing shgo direct approx_fprime check_grad line_search`;
const INTEGRATORS = "quad quad_vec dblquad tplquad nquad fixed_quad odeint solve_bvp solve_ivp";
const POLARS_CONTEXTS = `
  with_columns with_columns_seq select select_seq filter remove sort top_k bottom_k group_by group_by_dynamic rolling
  having agg join_where fill_null fill_nan`;
/** Every method of a LazyFrame, or of its groups, that gives another. Even `head`, `count` and `sum` compute nothing. */
const LAZY_FRAME = {
  ...PLANS,
  extendedBy: words(`
    ${POLARS_CONTEXTS} all approx_n_unique cache cast clear clone count drop drop_nans drop_nulls explode first gather
    gather_every head inspect interpolate join join_asof last lazy len limit map_batches map_groups match_to_schema max
    mean median melt merge_sorted min n_unique null_count pipe pipe_with_schema pivot quantile rename reverse set_sorted
    shift slice sql std sum tail unique unnest unpivot update var with_context with_row_count with_row_index`),
} as const;
const RDD_STAGES = `
  map filter flatMap mapValues flatMapValues mapPartitions mapPartitionsWithIndex keyBy keys values glom pipe sample
  sampleByKey randomSplit zipWithIndex zipWithUniqueId`;
/** Spark pickles an RDD's functions once anything but one more stage needs it: an action, a shuffle, `cache`. */
const RDD_STAGE = { ...PLANS, extendedBy: words(RDD_STAGES) } as const;
const BEAM_RUNS = words("run Pipeline TestPipeline");
const NUMBA = within("numba", "jit njit vectorize guvectorize");
const FRAMES = "df frame data dataframe groupby rolling resample";

/** Arrays, data frames, solvers and machine learning. */
export const SCIENCE: Libraries = {
  NumPy: [
    {
      names: within("numpy", "apply_along_axis apply_over_axes fromfunction"),
      shapes: ["apply_along_axis"],
      takes: [0],
      runs: "now",
    },
    { names: ["numpy.piecewise"], takes: [2, "funclist"], runs: "now" },
    { names: within("numpy", "loadtxt genfromtxt"), takes: ["converters"], runs: "now" },
    { names: within("numpy", "vectorize frompyfunc"), shapes: ["np.vectorize"], takes: [0, "pyfunc"], ...WRAPS },
    { names: within("numpy", "fromiter sum loadtxt genfromtxt"), shapes: ["fromiter"], takes: [0], ...DRAINS },
    { names: within("numpy", "array asarray"), takes: [0], ...COLLECTS },
  ],
  numba: [
    // numba compiles at the first call, or at once if it is given a signature.
    { names: NUMBA, when: { firstArgument: "any" }, takes: ["@"], runs: "now", readsSignature: true },
    { names: NUMBA, takes: [0, "@"], ...WRAPS, readsSignature: true, caches: "compiled" },
  ],
  "SciPy, lmfit, Optuna": [
    {
      names: [...within("scipy.optimize", OPTIMIZERS), ...within("scipy.integrate", INTEGRATORS)],
      shapes: [
        ...within("optimize", OPTIMIZERS),
        ...within("integrate", INTEGRATORS),
        ...words("minimize minimize_scalar root_scalar fsolve least_squares brentq odeint solve_ivp"),
      ],
      takes: ["*", "**"],
      runs: "now",
    },
    { names: ["scipy.optimize.curve_fit"], shapes: ["curve_fit"], takes: [0, "f"], runs: "now", readsSignature: true },
    {
      names: ["scipy.optimize.NonlinearConstraint"],
      shapes: ["NonlinearConstraint"],
      takes: [0, "fun", "jac", "hess"],
      ...HOLDS,
    },
    { shapes: ["LinearOperator"], takes: [1, "matvec", "rmatvec", "matmat", "rmatmat"], ...HOLDS, passes: 1 },
    {
      names: within(
        "scipy.sparse.linalg",
        "cg cgs bicg bicgstab gmres lgmres minres qmr lsqr lsmr eigs eigsh svds lobpcg",
      ),
      takes: ["*", "**"],
      runs: "now",
    },
    {
      names: within("scipy.stats", "bootstrap permutation_test"),
      takes: [1, "statistic"],
      runs: "now",
      readsSignature: true,
    },
    { names: words("scipy.ndimage.generic_filter scipy.stats.kstest"), takes: [1, "function", "cdf"], runs: "now" },
    { names: within("scipy.spatial.distance", "cdist pdist"), takes: ["*", "metric"], runs: "now" },
    { names: ["lmfit.Model"], takes: [0, "func"], ...HOLDS, readsSignature: true },
    { shapes: ["study.optimize"], takes: [0, "func"], runs: "now", passes: 1 },
  ],
  "pandas, xarray, Hugging Face datasets": [
    // A bare `map` or `filter` method is as often lazy as not.
    { shapes: words("apply applymap progress_apply parallel_apply pipe apply_ufunc"), takes: [0, "func"], runs: "now" },
    { shapes: words("agg aggregate assign"), takes: [0, "**"], runs: "now" },
    { shapes: within(FRAMES, "map filter transform where mask"), takes: [0, "func"], runs: "now" },
    { shapes: within("series index columns", "map"), takes: [0], runs: "now" },
    { shapes: words("sort_values sort_index"), takes: ["key"], runs: "now", passes: 1 },
    { shapes: words("rename rename_axis"), takes: ["columns", "index", "mapper"], runs: "now", passes: 1 },
    { shapes: words("pivot_table crosstab"), takes: ["aggfunc"], runs: "now" },
    { shapes: ["str.replace"], takes: [1, "repl"], runs: "now", passes: 1 },
    {
      names: within("pandas", "read_csv read_table read_excel"),
      takes: words("converters usecols skiprows date_parser on_bad_lines"),
      runs: "now",
    },
    { shapes: words("DataFrame Series DataFrame.from_records"), takes: [0, "data"], ...COLLECTS },
    { names: words("pandas.concat xarray.concat"), takes: [0, "objs"], ...COLLECTS },
    // A Styler applies its functions only when it is rendered.
    { shapes: within("style styler", "apply applymap map format"), takes: [0, "func", "formatter"], ...PLANS },
    { names: ["datasets.Dataset.from_generator"], takes: [0, "generator"], runs: "now" },
    { names: ["datasets.IterableDataset.from_generator"], takes: [0, "generator"], ...PLANS },
    { madeAs: "streamed-dataset", methods: words("map filter"), takes: [0, "function"], ...PLANS },
    { shapes: ["with_transform"], takes: [0, "transform"], ...HOLDS },
  ],
  polars: [
    // A Series has these methods too, and runs them at once. `apply` is `map_elements` before polars 1.
    {
      madeAs: "polars-expression",
      methods: words("map_elements map_batches rolling_map apply"),
      takes: [0, "function"],
      ...PLANS,
      passes: 1,
    },
    {
      madeAs: "polars-expression",
      methods: words("when then otherwise filter sort_by over"),
      takes: ["*", "**"],
      iterates: true,
      ...PLANS,
    },
    {
      names: within("polars", "when struct concat_list concat_str coalesce"),
      takes: ["*", "**"],
      iterates: true,
      ...PLANS,
    },
    { names: within("polars", "map_batches map_groups"), takes: [1, "function"], ...PLANS, passes: 1 },
    { names: within("polars", "fold cum_fold"), takes: [1, "function"], ...PLANS, passes: 2 },
    { names: within("polars", "reduce cum_reduce"), takes: [0, "function"], ...PLANS, passes: 2 },
    { names: ["polars.concat"], takes: [0, "items"], iterates: true, ...LAZY_FRAME },
    // Unlike a LazyFrame, a DataFrame evaluates an expression as soon as it is given one.
    { madeAs: "polars-lazy", methods: words(POLARS_CONTEXTS), takes: ["*", "**"], iterates: true, ...LAZY_FRAME },
    {
      madeAs: "polars-lazy",
      methods: words("map_batches map_groups rename"),
      takes: [0, "function", "mapping"],
      ...LAZY_FRAME,
      passes: 1,
    },
    { shapes: words("with_columns with_columns_seq select_seq"), takes: ["*", "**"], ...DRAINS },
    { shapes: ["select"], takes: ["*"], ...DRAINS },
  ],
  dask: [
    { names: words("dask.delayed dask.delayed.delayed"), shapes: ["dask.delayed"], takes: [0, "@"], ...PLANS },
    { shapes: words("map_partitions map_blocks map_overlap"), takes: [0, "func"], ...PLANS, readsSignature: true },
    {
      madeAs: "dask",
      methods: words("apply map filter remove starmap transform"),
      shapes: [...within("ddf", "apply map"), ...within("bag", "map filter starmap")],
      takes: [0],
      ...PLANS,
    },
    { names: ["dask.compute"], takes: ["*"], runs: "now" },
  ],
  Spark: [
    {
      madeAs: "rdd",
      methods: words("map filter"),
      shapes: [...within("rdd", "map filter"), ...words("flatMap mapValues flatMapValues mapPartitions keyBy")],
      takes: [0, "f"],
      ...RDD_STAGE,
      passes: 1,
    },
    { shapes: ["mapPartitionsWithIndex"], takes: [0, "f"], ...RDD_STAGE, passes: 2 },
    // The merge after the shuffle is one more stage.
    { shapes: ["reduceByKey"], takes: [0, "func"], ...RDD_STAGE, passes: 2 },
    { shapes: ["foldByKey"], takes: [1, "func"], ...RDD_STAGE, passes: 2 },
    { shapes: words("aggregateByKey combineByKey"), takes: [2, "combFunc", "mergeCombiners"], ...RDD_STAGE, passes: 2 },
    // What runs only before the shuffle is pickled at once.
    { shapes: words("aggregateByKey combineByKey"), takes: [1, "seqFunc", "mergeValue"], runs: "now", passes: 2 },
    { shapes: ["combineByKey"], takes: [0, "createCombiner"], runs: "now", passes: 1 },
    { madeAs: "rdd", methods: words("groupBy sortBy"), takes: [0, "f", "keyfunc"], runs: "now", passes: 1 },
    {
      madeAs: "rdd",
      methods: words("foreach reduce"),
      shapes: words("foreachPartition rdd.foreach rdd.reduce"),
      takes: [0, "f"],
      runs: "now",
    },
    // Spark Connect pickles it at once, but nothing in the code shows which is in use.
    { shapes: ["foreachBatch"], takes: [0, "func"], runs: "later", passes: 2 },
    // A udf is pickled when it is first applied to a column, and never again.
    {
      names: within("pyspark.sql.functions", "udf pandas_udf"),
      takes: [0, "f", "@"],
      ...WRAPS,
      readsSignature: true,
      caches: "compiled",
    },
    // These pickle the function before they return, which fixes the values that it sees.
    { shapes: ["udf.register"], takes: [1, "f"], runs: "now" },
    { shapes: words("mapInPandas mapInArrow"), takes: [0, "func"], runs: "now", readsSignature: true },
    // A function with two parameters gets the group's key as well.
    {
      shapes: words("applyInPandas applyInArrow"),
      takes: [0, "func"],
      runs: "now",
      readsSignature: true,
      passes: 2,
      argumentNames: ["key", "group"],
    },
    // These call it once to build a column, with as many arguments as it has parameters.
    {
      names: within("pyspark.sql.functions", "transform filter"),
      takes: [1, "f"],
      runs: "now",
      readsSignature: true,
      passes: 2,
      argumentNames: ["element", "index"],
    },
    {
      names: within(
        "pyspark.sql.functions",
        "exists forall aggregate reduce transform_keys transform_values map_filter zip_with map_zip_with array_sort",
      ),
      takes: [1, 2, 3, "f", "merge", "finish", "comparator"],
      runs: "now",
      readsSignature: true,
    },
  ],
  Pulumi: [
    // Pulumi resolves outputs after the program has run.
    {
      madeAs: "pulumi",
      methods: ["apply"],
      shapes: words("Output.all.apply Output.concat.apply arn.apply"),
      takes: [0],
      runs: "later",
      isDetached: true,
      passes: 1,
    },
  ],
  Beam: [
    // Beam pickles a stage's function when the pipeline is run.
    {
      names: within("apache_beam", "Map FlatMap Filter CombinePerKey CombineGlobally"),
      takes: [0, "fn"],
      runs: "later",
      doneBy: BEAM_RUNS,
    },
    {
      names: within("apache_beam", "MapTuple FlatMapTuple"),
      takes: [0, "fn"],
      runs: "later",
      doneBy: BEAM_RUNS,
      readsSignature: true,
    },
  ],
  streamz: [
    {
      madeAs: "streamz",
      methods: words("map starmap filter accumulate sink"),
      takes: [0],
      runs: "later",
      doneBy: ["emit"],
    },
  ],
  "PyTorch, Gymnasium": [
    { shapes: words("register_forward_hook register_forward_pre_hook"), takes: [0, "hook"], runs: "later" },
    {
      shapes: words("register_backward_hook register_full_backward_hook"),
      takes: [0, "hook"],
      runs: "later",
      passes: 3,
    },
    { shapes: ["register_hook"], takes: [0, "hook"], runs: "later" },
    { shapes: ["optimizer.step"], takes: [0, "closure"], runs: "now", passes: 0 },
    {
      shapes: words("LambdaLR MultiplicativeLR"),
      takes: [1, "lr_lambda"],
      ...HOLDS,
      passes: 1,
      argumentNames: ["epoch"],
    },
    { shapes: ["DataLoader"], takes: ["collate_fn", "worker_init_fn"], ...HOLDS, passes: 1 },
    // The function runs now, and again in the backward pass.
    { names: ["torch.utils.checkpoint.checkpoint"], takes: [0], ...PLANS },
    { names: words("torch.compile torch.vmap torch.no_grad torch.inference_mode"), takes: [0, "@"], ...WRAPS },
    { names: within("torch.autograd.functional", "jacobian hessian vjp jvp"), takes: [0], runs: "now" },
    {
      shapes: words("SyncVectorEnv AsyncVectorEnv DummyVecEnv SubprocVecEnv"),
      takes: [0, "env_fns"],
      runs: "now",
      passes: 0,
    },
  ],
  "JAX, TensorFlow, Keras, scikit-learn": [
    {
      names: within("jax", "grad value_and_grad vmap pmap jacfwd jacrev hessian checkpoint"),
      takes: [0],
      ...WRAPS,
    },
    // These trace the function at its first call, with the values that it captures as constants.
    { names: ["jax.jit"], takes: [0, "@"], ...WRAPS, caches: "compiled" },
    { names: ["tensorflow.function"], takes: [0, "@"], ...WRAPS, readsSignature: true, caches: "compiled" },
    { names: within("jax.lax", "scan map cond switch while_loop fori_loop"), takes: ["*", "**"], runs: "now" },
    { names: within("jax", "tree_map tree.map tree_util.tree_map jvp vjp"), takes: [0], runs: "now" },
    {
      names: within("tensorflow", "cond while_loop map_fn scan vectorized_map nest.map_structure"),
      takes: ["*", "**"],
      runs: "now",
    },
    { names: ["tensorflow.data.Dataset.from_generator"], takes: [0, "generator"], ...PLANS },
    // Keras saves a lambda without its keyword-only defaults.
    {
      names: words("keras.layers.Lambda tensorflow.keras.layers.Lambda"),
      shapes: words("layers.Lambda transforms.Lambda"),
      takes: [0, "function"],
      ...PLANS,
      readsSignature: true,
    },
    { shapes: words("FunctionTransformer make_scorer"), takes: [0, "func"], ...HOLDS },
  ],
  "SymPy, NetworkX": [
    { shapes: ["applyfunc"], takes: [0], runs: "now", passes: 1 },
    {
      names: within("sympy", "Matrix ImmutableMatrix SparseMatrix"),
      shapes: ["Matrix"],
      takes: [2],
      runs: "now",
      passes: 2,
    },
    { names: words("sympy.sift sympy.utilities.iterables.sift"), takes: [1], runs: "now", passes: 1 },
    { shapes: words("add_nodes_from add_edges_from add_weighted_edges_from"), takes: [0], ...DRAINS },
    {
      names: within("networkx", "shortest_path dijkstra_path dijkstra_path_length astar_path single_source_dijkstra"),
      takes: ["weight", "heuristic"],
      runs: "now",
    },
    { names: ["networkx.subgraph_view"], takes: ["filter_node", "filter_edge"], ...HOLDS },
  ],
  "more-itertools, sortedcontainers": [
    { names: within("more_itertools", "chunked flatten peekable unique_everseen windowed"), takes: [0], ...FORWARDS },
    { names: ["more_itertools.unique_everseen"], takes: [1, "key"], ...LAZY, passes: 1 },
    { names: within("sortedcontainers", "SortedList SortedKeyList SortedSet"), takes: [1, "key"], ...HOLDS, passes: 1 },
    { names: ["sortedcontainers.SortedDict"], takes: [0], ...HOLDS, passes: 1 },
    { names: within("sortedcontainers", "SortedList SortedKeyList SortedSet SortedDict"), takes: [0], ...COLLECTS },
  ],
};
