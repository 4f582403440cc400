"""Whether a GPU and an Edge TPU can take a model, and its compilation for the Edge TPU."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tensorflow.lite.python import schema_py_generated as schema

COMPILER = "edgetpu_compiler"
COMPILED = "model_edgetpu.tflite"
COMPILER_PATIENCE_S = 300
#: The kinds of operator that the GPU delegate runs, after TensorFlow Lite's gpu_compatibility.cc.
GPU_OPERATORS = frozenset(
    {"CONV_2D", "DEPTHWISE_CONV_2D", "TRANSPOSE_CONV", "FULLY_CONNECTED", "BATCH_MATMUL", "LSTM"}
    | {"AVERAGE_POOL_2D", "MAX_POOL_2D", "MEAN", "SUM", "REDUCE_MAX", "REDUCE_MIN", "REDUCE_PROD"}
    | {"ADD", "SUB", "MUL", "DIV", "POW", "MAXIMUM", "MINIMUM", "SQUARED_DIFFERENCE", "QUANTIZE", "DEQUANTIZE"}
    | {"ABS", "NEG", "SIGN", "FLOOR", "EXP", "LOG", "SIN", "COS", "SQRT", "RSQRT", "SQUARE"}
    | {"RELU", "RELU6", "RELU_N1_TO_1", "LEAKY_RELU", "PRELU", "ELU", "GELU", "HARD_SWISH", "LOGISTIC", "TANH"}
    | {"SOFTMAX", "RESHAPE", "TRANSPOSE", "CONCATENATION", "PACK", "PAD", "PADV2", "MIRROR_PAD", "TILE", "GATHER"}
    | {"SPLIT", "SPLIT_V", "SLICE", "STRIDED_SLICE", "SPACE_TO_DEPTH", "RESIZE_BILINEAR", "RESIZE_NEAREST_NEIGHBOR"}
)
#: The kinds of operator that an Edge TPU runs. Its compiler has the last word, since it also limits their sizes.
EDGE_TPU_OPERATORS = frozenset(
    {"CONV_2D", "DEPTHWISE_CONV_2D", "TRANSPOSE_CONV", "FULLY_CONNECTED", "UNIDIRECTIONAL_SEQUENCE_LSTM"}
    | {"AVERAGE_POOL_2D", "MAX_POOL_2D", "MEAN", "SUM", "REDUCE_MAX", "REDUCE_MIN"}
    | {"ADD", "SUB", "MUL", "MAXIMUM", "MINIMUM", "SQUARED_DIFFERENCE", "RSQRT", "L2_NORMALIZATION", "QUANTIZE"}
    | {"RELU", "RELU6", "RELU_N1_TO_1", "PRELU", "LOGISTIC", "TANH", "SOFTMAX"}
    | {"RESHAPE", "SQUEEZE", "EXPAND_DIMS", "TRANSPOSE", "CONCATENATION", "PACK", "PAD", "SPLIT", "SLICE"}
    | {"STRIDED_SLICE", "SPACE_TO_DEPTH", "RESIZE_BILINEAR", "RESIZE_NEAREST_NEIGHBOR"}
)


def prepare(folder: Path) -> str:
    """Checks the folder's model, compiles it if the compiler is here, and returns a section for the model card.

    Nothing here is an error, since the model still runs on the processor.
    """
    tflite = (folder / "model.tflite").read_bytes()
    rows = []
    for name, objections in (("GPU delegate", gpu_objections(tflite)), ("Edge TPU", edge_tpu_objections(tflite))):
        for objection in objections:
            _warn(f"The {name} leaves part of this model to the processor. {objection}")
        rows.append(f"| {name} | {' '.join(objections) or 'It has every kind of operator in the model.'} |\n")
    rows.append(f"| `{COMPILER}` | {compile_for_edge_tpu(folder)} |\n")
    heading = "\n## Accelerators\n\nFrom the model's file, and not from a run on such a device.\n\n"
    return heading + "| | |\n| --- | --- |\n" + "".join(rows)


def gpu_objections(tflite: bytes) -> list[str]:
    """TensorFlow 2.21's own analyser is no use here: it calls every model compatible."""
    objections = set()
    for name, operator, tensors in _operators(tflite):
        options = operator.builtinOptions
        if name not in GPU_OPERATORS:
            objections.add(f"{name}: it has no such operator.")
        elif name in ("SLICE", "STRIDED_SLICE") and len(tensors[operator.inputs[0]].shape) not in (3, 4):
            objections.add(f"{name}: it slices only tensors of 3 or 4 dimensions.")
        elif name == "STRIDED_SLICE" and (options.ellipsisMask or options.newAxisMask or options.shrinkAxisMask):
            objections.add(f"{name}: a slice may not add, drop or skip an axis.")
    return sorted(objections)


def edge_tpu_objections(tflite: bytes) -> list[str]:
    objections = set()
    for name, operator, tensors in _operators(tflite):
        if name not in EDGE_TPU_OPERATORS:
            objections.add(f"{name}: it has no such operator.")
        elif any(tensors[i].type not in (schema.TensorType.INT8, schema.TensorType.UINT8) for i in operator.outputs):
            objections.add(f"{name}: its result is not in 8 bits.")
    return sorted(objections)


def compile_for_edge_tpu(folder: Path) -> str:
    """Says in a sentence how it went. The compiled file of an earlier model never stays beside a new one."""
    (folder / COMPILED).unlink(missing_ok=True)
    compiler = shutil.which(COMPILER)
    if compiler is None:
        return f"Not installed, so there is no `{COMPILED}`."
    with tempfile.TemporaryDirectory() as scratch:
        command = [compiler, "--out_dir", scratch, str((folder / "model.tflite").resolve())]
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, errors="replace", timeout=COMPILER_PATIENCE_S
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            _warn(f"{COMPILER} did not run to its end: {error}")
            return "It did not run to its end."
        if done.returncode != 0 or not (Path(scratch) / COMPILED).is_file():
            _warn(f"{COMPILER} refused the model: {(done.stdout + done.stderr).strip()[-400:]}")
            return "It refused the model."
        shutil.copyfile(Path(scratch) / COMPILED, folder / COMPILED)
    return f"It wrote `{COMPILED}`."


def _operators(tflite: bytes) -> Iterator[tuple[str, schema.OperatorT, list[schema.TensorT]]]:
    """Each operator, with its name and the tensors that its indexes refer to."""
    model = schema.ModelT.InitFromPackedBuf(tflite)
    names = {code: name for name, code in vars(schema.BuiltinOperator).items() if name.isupper()}
    for graph in model.subgraphs:
        for operator in graph.operators:
            code = model.operatorCodes[operator.opcodeIndex]
            yield names[max(code.builtinCode, code.deprecatedBuiltinCode)], operator, graph.tensors


def _warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)
