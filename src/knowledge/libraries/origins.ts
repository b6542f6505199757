import { words } from "../words.js";

/** What makes an object of a kind whose methods cannot be told from other libraries' by their names. */
export interface Origin {
  /** Stands for the receiver in an entry's `madeAs`. Null for plain data, which ends a chain. */
  kind: "polars-lazy" | "polars-expression" | "dask" | "rdd" | "streamed-dataset" | "pulumi" | "streamz" | null;
  /** The qualified names of the functions that make one. */
  functions?: RegExp;
  /** The last names of the functions, methods, attributes and annotations that give one. */
  names?: readonly string[];
  /** It does so only if the call sets this keyword to `True`. */
  flag?: string;
  /** The methods that give something else for this kind alone: `head` computes in dask, but not in polars. */
  endedBy?: readonly string[];
}

const POLARS_EXPRESSIONS = words(`
  col struct all element when lit concat_list concat_str coalesce first last nth sum mean min max map_batches map_groups
  fold reduce cum_fold cum_reduce`);

/** The first that fits counts. What a method, attribute or item of an object gives is of that object's kind. */
export const ORIGINS: readonly Origin[] = [
  { kind: null, names: words("compute collect fetch to_pandas toPandas collectAsMap") },
  { kind: "dask", functions: /^dask\.(dataframe|bag)\./, endedBy: ["head"] },
  {
    kind: "polars-lazy",
    names: words(`
      LazyFrame lazy scan_csv scan_parquet scan_ipc scan_ndjson scan_delta scan_iceberg scan_lines scan_pyarrow_dataset
      scan_arrow_c_stream`),
    endedBy: words("describe profile execute collect_async collect_batches collect_schema sink_iceberg"),
  },
  { kind: "polars-expression", functions: new RegExp(`^(pl|polars)\\.(${POLARS_EXPRESSIONS.join("|")})$`) },
  { kind: "rdd", names: words("RDD rdd parallelize textFile wholeTextFiles") },
  { kind: "streamed-dataset", names: ["load_dataset"], flag: "streaming" },
  { kind: "streamed-dataset", names: ["to_iterable_dataset"], functions: /^datasets\.IterableDataset\b/ },
  { kind: "pulumi", functions: /^pulumi(_[a-z_]+)?\./ },
  { kind: "streamz", functions: /^streamz\.(core\.)?Stream\b/ },
];
