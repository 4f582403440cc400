package rwave.format;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import rwave.beat.Beat;

/** Writes the beat list: CSV with a header. Every field is a number or a fixed word, so none needs quoting. */
public final class BeatListWriter implements BeatWriter {
    private final Writer out;

    public BeatListWriter(OutputStream stream) throws IOException {
        out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.US_ASCII));
        out.write("time_s,sample,rr_ms,origin,confidence\n");
    }

    @Override
    public void write(Beat beat) throws IOException {
        out.write(String.join(",", Decimals.timeS(beat), Long.toString(beat.sample()), Decimals.rrMs(beat, ""),
                beat.origin().label(), Decimals.confidence(beat, "")));
        out.write('\n');
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void finish() throws IOException {
        flush();
    }
}
