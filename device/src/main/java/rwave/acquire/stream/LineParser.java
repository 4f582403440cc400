package rwave.acquire.stream;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import rwave.format.DecimalParser;

/**
 * Finds the sample in one line, in place. Columns are separated by semicolons, tabs, commas or spaces, whichever of
 * these the line has, in that order. A value may be in quotes, or follow a label as the Arduino plotter writes it.
 */
final class LineParser {
    /** For a column that the user has not chosen, which is allowed only if there is no choice. */
    static final int ONLY_COLUMN = -1;

    private static final Pattern DECIMAL_COMMAS = Pattern.compile("\\d,\\d+ +[-+]?\\d+,\\d");
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

    /** What a line holds. */
    enum Content { NOTHING, SAMPLE, LEAD_OFF, NO_NUMBER, SEVERAL_COLUMNS, TOO_FEW_COLUMNS }

    private final byte[] line;
    private final int column;
    private final boolean decimalComma;
    private int start;
    private int end;
    private char separator;
    private int columns;
    private double value;
    private boolean empty;

    LineParser(byte[] line, int column, boolean decimalComma) {
        this.line = line;
        this.column = column;
        this.decimalComma = decimalComma;
    }

    Content parse(int from, int to) {
        start = from;
        end = to;
        while (start < end && (line[start] == ' ' || (column == ONLY_COLUMN && line[start] == '\t'))) {
            start++;
        }
        while (end > start && (line[end - 1] == ' ' || (column == ONLY_COLUMN && isSeparator(line[end - 1])))) {
            end--;
        }
        if (isBlank() || (line[start] == '#' && !isSpreadsheetError())) {
            return Content.NOTHING;
        }
        // The sketch that comes with the AD8232 board prints this while an electrode is off.
        if (end - start == 1 && line[start] == '!') {
            return Content.LEAD_OFF;
        }
        separator = findSeparator();
        return split();
    }

    /** Of the last sample. Not a number if the line says that the sample is missing. */
    double value() {
        return value;
    }

    /** Of the last sample: never 0, and equal for lines with the same separator and number of columns. */
    int layout() {
        return columns << Character.SIZE | separator;
    }

    /** True if the line has words, or no digits. */
    boolean mayBeHeading() {
        boolean anyDigit = false;
        for (int i = start; i < end; i++) {
            if (isLetter(line[i]) && Character.toLowerCase(line[i]) != 'e') {
                return true;
            }
            anyDigit |= Character.isDigit(line[i]);
        }
        return !anyDigit;
    }

    /** True if the last sample's column had nothing in it. */
    boolean wasEmpty() {
        return empty;
    }

    /** True for a line like "0,002 0,512", which splits at its commas without complaint. */
    boolean mayHaveDecimalCommas() {
        return separator == ',' && DECIMAL_COMMAS.matcher(text()).find();
    }

    private boolean isBlank() {
        int i = start;
        while (i < end && (line[i] == ' ' || isSeparator(line[i]))) {
            i++;
        }
        return i == end;
    }

    /** A row that starts with #N/A or #DIV/0! is no comment, and skipping it would shift every later sample. */
    private boolean isSpreadsheetError() {
        return SPREADSHEET_ERROR.matcher(text()).lookingAt();
    }

    /** This allocates, so it is not for ordinary lines. */
    private String text() {
        return new String(line, start, end - start, StandardCharsets.ISO_8859_1);
    }

    private Content split() {
        Content content = Content.TOO_FEW_COLUMNS;
        columns = 0;
        for (int from = start; from <= end; ) {
            int to = indexOf(separator, from);
            if (separator != ' ' || to > from) {
                if (columns == Math.max(column, 0)) {
                    content = field(from, to);
                }
                columns++;
            }
            from = to + 1;
        }
        return column == ONLY_COLUMN && columns > 1 ? Content.SEVERAL_COLUMNS : content;
    }

    private Content field(int first, int last) {
        int from = first;
        int to = last;
        while (from < to && (line[from] == ' ' || line[from] == '"')) {
            from++;
        }
        while (to > from && (line[to - 1] == ' ' || line[to - 1] == '"')) {
            to--;
        }
        value = Double.NaN;
        empty = from == to;
        if (empty || isNan(from, to)) {
            return Content.SAMPLE;
        }
        if (isLetter(line[from])) {
            from = Math.min(indexOf(':', from) + 1, to);
            while (from < to && line[from] == ' ') {
                from++;
            }
        }
        value = DecimalParser.parse(line, from, to, decimalComma ? ',' : '.');
        return Double.isFinite(value) ? Content.SAMPLE : Content.NO_NUMBER;
    }

    private char findSeparator() {
        if (indexOf(';', start) < end) {
            return ';';
        }
        if (indexOf('\t', start) < end) {
            return '\t';
        }
        return !decimalComma && indexOf(',', start) < end ? ',' : ' ';
    }

    /** The next such character outside quotes, or else the end of the line. */
    private int indexOf(char wanted, int from) {
        boolean quoted = false;
        int i = from;
        while (i < end && (quoted || line[i] != wanted)) {
            quoted ^= line[i] == '"';
            i++;
        }
        return i;
    }

    private boolean isNan(int from, int to) {
        return to - from == 3 && Character.toLowerCase(line[from]) == 'n'
                && Character.toLowerCase(line[from + 1]) == 'a' && Character.toLowerCase(line[from + 2]) == 'n';
    }

    private static boolean isSeparator(byte character) {
        return character == ';' || character == '\t' || character == ',';
    }

    private static boolean isLetter(byte character) {
        return character > 0 && Character.isLetter(character);
    }
}
