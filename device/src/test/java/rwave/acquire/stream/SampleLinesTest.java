package rwave.acquire.stream;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rwave.acquire.bus.AdcFault;
import rwave.acquire.clock.Readings;
import rwave.config.ConfigFile;
import rwave.config.Section;
import rwave.signal.BadInputException;
import rwave.signal.SampleBlock.Kind;

class SampleLinesTest {
    private final Readings batch = new Readings();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            zero = 0                         | 0.5\\n-2\\n
            zero = 0                         | \uFEFF0.5\\r\\n-2
            zero = 0                         | +.5\\r-2.\\r\\r
            zero = 0                         | My ECG\\nmV\\n\\n  5e-1 \\n# note\\n"-2"\\n
            zero = 0                         | 0.5,\\n-2,\\n,\\n
            zero = 0                         | ecg:0.5\\necg:-2\\n
            zero = 100, mv_per_unit = 0.5    | 101\\n96\\n
            decimal_comma = true             | 0,5\\n-2\\n
            column = 1                       | time,ecg\\n12:00:01, 0.5\\n12:00:02, -2\\n
            column = 1                       | sep=,\\nTitle,\\n,\\nt,ecg\\n-,-\\n0,0.5\\n1,-2\\n,\\n
            column = 1                       | #N/A,0.5\\n#note\\n#DIV/0!,-2\\n
            column = 1                       | 1   0.5 x\\n 2 -2  y\\n
            column = 1                       | "a,b",0.5\\n"c,d",-2\\n
            column = 1                       | 0,002\\t0.5\\n0,004\\t-2\\n
            column = 1                       | t:1,ecg: 0.5\\nt:2,ecg: -2\\n
            column = 1, decimal_comma = true | 0,002;0,5\\n0,004;-2\\n
            """)
    void readsTheWaysThatPeopleWriteSamples(String keys, String text) {
        pipe(keys, text.translateEscapes());
        assertThat(values()).containsExactly(0.5, -2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            zero = 0             | 0,5\\n                 | 1 | has several values
            zero = 0             | t,ecg\\n0.1,0.5\\n     | 2 | has several values
            zero = 0             | 1\\n1 234\\n           | 2 | has several values
            zero = 0             | \u22120.5\\n1\\n       | 1 | has no number
            zero = 0             | 1\\n5f\\n              | 2 | has no number
            zero = 0             | 1\\n1e999\\n           | 2 | has no number
            zero = 0             | 1\\n#VALUE!\\n         | 2 | has no number
            zero = 0             | 12:00:01\\n            | 1 | has no number
            zero = 0             | 0.5mV\\n0.6mV\\n       | 1 | has no number
            zero = 0             | 1\\0\\n                | 1 | is binary
            decimal_comma = true | 1.234\\n               | 1 | has no number
            column = 1           | 1;0,5\\n               | 1 | has no number
            column = 2           | 1,2\\n                 | 1 | has too few values
            column = 0           | 0,5 0,25\\n            | 1 | seems to have decimal commas
            column = 1           | Record 100\\n0,0.5\\n  | 2 | does not have the columns
            """)
    void aPipeRefusesWhatItMightMisread(String keys, String text, int line, String problem) {
        assertThatThrownBy(() -> pipe(keys, text.translateEscapes())).isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("standard input, line " + line + ",").hasMessageContaining(problem);
    }

    @Test
    void aPipeRefusesNothingAtAllAndAnEndlessLine() {
        assertThatThrownBy(() -> pipe("zero = 0", "\n")).hasMessageStartingWith("There are no samples");
        assertThatThrownBy(() -> pipe("zero = 0", "1".repeat(2000))).hasMessageContaining("longer than 1024 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void aPipeReadsUtf16(String encoding) {
        byte[] bytes = "\uFEFFt\t\u00b5V\r\n0\t0.5\r\n1\t-2\r\n".getBytes(Charset.forName(encoding));
        new SampleLines(TextSettings.parseStandardInput(table("column = 1"))).accept(bytes, bytes.length, batch);
        assertThat(values()).containsExactly(0.5, -2);
    }

    @Test
    void missingSamplesAndLeadOffKeepTheirPlace() {
        pipe("column = 1", "0,1\n1,NaN\n2,\n!\n4,2\n");
        assertThat(IntStream.range(0, batch.size()).mapToObj(batch::kind))
                .containsExactly(Kind.SAMPLES, Kind.LOST, Kind.LOST, Kind.LEAD_OFF, Kind.SAMPLES);
    }

    @Test
    void aSerialPortDropsItsFirstLineAndBootMessagesAndCountsNoiseAsLost() {
        send(serial("column = 1"), "2,3\nload:0x3fff,len:1184\nready\n1,5,0\n2,6,0\n3,7,0\n4,8\n5,#?,0\n6,9,0\n");
        assertThat(values()).containsExactly(7, NaN, NaN, 9);
    }

    @Test
    void aLineThatASilenceCutIsNotJoinedToTheNext() {
        SampleLines lines = serial("zero = 0");
        send(lines, "\n510\n511\n512\n51");
        lines.skipBrokenLine();
        send(lines, "514\n515\n");
        assertThat(values()).containsExactly(512, 515);
    }

    @Test
    void theNoiseOfAWrongSpeedIsAFault() {
        String noise = "\u00f8\u0080x\u0000".repeat(SampleLines.MAX_LINE_BYTES * SampleLines.MAX_BAD_LINES / 4);
        assertThatThrownBy(() -> send(serial("zero = 0"), noise))
                .isInstanceOf(AdcFault.class).hasMessageEndingWith("check adc.baud.");
        assertThat(values()).isEmpty();
    }

    private void pipe(String keys, String text) {
        SampleLines lines = new SampleLines(TextSettings.parseStandardInput(table(keys)));
        send(lines, text);
        lines.finish(batch);
    }

    private static SampleLines serial(String keys) {
        return new SampleLines(TextSettings.parseSerial(table("device = 'port', " + keys)));
    }

    private static Section table(String keys) {
        return ConfigFile.of("a.toml", "adc = {rate_hz = 500, " + keys + "}").section("adc");
    }

    /** A byte at a time, since a stream can be cut anywhere. */
    private void send(SampleLines lines, String text) {
        for (byte next : text.getBytes(StandardCharsets.UTF_8)) {
            lines.accept(new byte[] {next}, 1, batch);
        }
    }

    private double[] values() {
        return IntStream.range(0, batch.size()).mapToDouble(batch::value).toArray();
    }
}
