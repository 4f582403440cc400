/** The whole way from samples to beats, the same for a file and for a live ADC. */
package rwave.beat.pipeline;
