/**
 * Models and what runs them: the model folder, TensorFlow Lite's C API, and the delegates that speed it up. This is
 * the only package that calls native code.
 */
package rwave.inference;
