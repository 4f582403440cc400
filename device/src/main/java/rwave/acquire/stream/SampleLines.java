package rwave.acquire.stream;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import rwave.acquire.bus.AdcFault;
import rwave.acquire.clock.Readings;
import rwave.signal.BadInputException;

/**
 * Cuts bytes into lines and lines into readings, which have no times yet. A pipe is exact, so a bad line in it is the
 * user's to fix. A serial line has noise and boot messages, so there a bad line is one lost sample, and only a long
 * run of them is a fault.
 */
final class SampleLines {
    static final int MAX_LINE_BYTES = 1024;
    /** How many lines in a row may hold no sample: a heading, or what a microcontroller says as it boots. */
    static final int MAX_BAD_LINES = 100;

    /** A serial sender's layout is believed after this many lines that share it. */
    private static final int AGREEING_LINES = 3;
    private static final int QUOTED_CHARS = 60;
    private static final byte[] UTF8_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final TextSettings settings;
    private final boolean noisy;
    private final double scale;
    private final byte[] line = new byte[MAX_LINE_BYTES];
    private final LineParser parser;
    private final WideText wide = new WideText();
    private int length;
    private long number = 1;
    private boolean afterReturn;
    private boolean skipping;
    private int layout;
    private int lastLayout;
    private int agreeing;
    private int badLines;
    private String firstComplaint = "";

    SampleLines(TextSettings settings) {
        this.settings = settings;
        noisy = settings.serial().isPresent();
        scale = settings.millivoltsPerUnit().orElse(1.0);
        parser = new LineParser(line, settings.column().orElse(LineParser.ONLY_COLUMN), settings.decimalComma());
        skipping = noisy;
    }

    /** Drops everything up to the next line end: the "12" that is left of "512" would be a spike. */
    void skipBrokenLine() {
        skipping = true;
    }

    void accept(byte[] bytes, int count, Readings batch) {
        for (int i = 0; i < count; i++) {
            int unit = noisy ? bytes[i] & 0xFF : wide.narrow(bytes[i]);
            if (unit == WideText.NOTHING) {
                continue;
            }
            byte next = (byte) unit;
            if (next == '\r' || (next == '\n' && !afterReturn)) {
                endLine(batch);
            } else if (next != '\n') {
                append(next);
            }
            afterReturn = next == '\r';
        }
    }

    /** Takes a last line that has no line end. */
    void finish(Readings batch) {
        endLine(batch);
        if (layout == 0) {
            throw new BadInputException(badLines > 0 ? firstComplaint
                    : "There are no samples on " + settings.origin() + ". Send one number a line.");
        }
    }

    private void append(byte next) {
        if (next == 0 && !noisy) {
            throw new BadInputException("%s, line %d, is binary. Send one number a line, as text in ASCII or UTF-8."
                    .formatted(settings.origin(), number));
        }
        if (length == line.length) {
            String problem = "is longer than " + MAX_LINE_BYTES + " bytes. Send one sample a line.";
            if (!noisy) {
                throw new BadInputException(complaint(problem));
            }
            countBadLine(problem);
            skipping = true;
            length = 0;
        }
        line[length++] = next;
    }

    private void endLine(Readings batch) {
        if (!skipping) {
            boolean marked = length >= UTF8_MARK.length
                    && Arrays.equals(line, 0, UTF8_MARK.length, UTF8_MARK, 0, UTF8_MARK.length);
            take(parser.parse(marked ? UTF8_MARK.length : 0, length), batch);
        }
        skipping = false;
        length = 0;
        number++;
    }

    private void take(LineParser.Content content, Readings batch) {
        switch (content) {
            case NOTHING -> { }
            case LEAD_OFF -> {
                badLines = 0;
                batch.addLeadOff(0);
            }
            case SAMPLE -> takeSample(batch);
            case NO_NUMBER -> reject("has no number where the sample should be. Check adc.column, and set"
                    + " adc.decimal_comma if decimals are written with a comma.", batch);
            case SEVERAL_COLUMNS -> reject("has several values. Choose one with adc.column, or set"
                    + " adc.decimal_comma if the comma marks decimals.", batch);
            case TOO_FEW_COLUMNS -> reject("has too few values for adc.column, which counts from 0.", batch);
        }
    }

    private void takeSample(Readings batch) {
        if (layout == 0 && parser.wasEmpty() && parser.mayBeHeading()) {
            reject("has nothing where the sample should be. Check adc.column.", batch);
            return;
        }
        agreeing = parser.layout() == lastLayout ? Math.min(agreeing + 1, AGREEING_LINES) : 1;
        lastLayout = parser.layout();
        if (lastLayout != layout && (noisy ? agreeing == AGREEING_LINES : layout == 0)) {
            if (parser.mayHaveDecimalCommas()) {
                reject("seems to have decimal commas. If so, set adc.decimal_comma.", batch);
                return;
            }
            layout = lastLayout;
        }
        if (lastLayout == layout) {
            badLines = 0;
            batch.add(0, (parser.value() - settings.zero()) * scale);
        } else {
            reject("does not have the columns of the lines before it. Send the same columns on every line, and"
                    + " start a title with #.", batch);
        }
    }

    private void reject(String problem, Readings batch) {
        boolean heading = layout == 0 && parser.mayBeHeading();
        if (!noisy && !heading) {
            throw new BadInputException(complaint(problem));
        }
        countBadLine(problem);
        if (layout != 0) {
            batch.add(0, Double.NaN);
        }
    }

    private void countBadLine(String problem) {
        if (badLines++ == 0) {
            firstComplaint = complaint(problem);
        }
        if (badLines > MAX_BAD_LINES) {
            throw noisy ? new AdcFault(complaint(problem), "If it looks like noise, check adc.baud.")
                    : new BadInputException(complaint(problem));
        }
    }

    private String complaint(String problem) {
        String text = new String(line, 0, Math.min(length, QUOTED_CHARS), StandardCharsets.UTF_8);
        return "%s, line %d, `%s`, %s".formatted(settings.origin(), number, text.replaceAll("\\p{C}", " "), problem);
    }
}
