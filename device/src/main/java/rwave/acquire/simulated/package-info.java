/** Signals with no ADC behind them: a made-up ECG, and the pacing that lets it or a file stand in for a live one. */
package rwave.acquire.simulated;
