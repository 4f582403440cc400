package rwave.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rwave.detection.Detection;
import rwave.format.BeatListWriter;
import rwave.format.BeatWriter;
import rwave.format.SignalFile;
import rwave.format.open.SignalFiles;
import rwave.format.wfdb.WfdbRecord;
import rwave.signal.BadInputException;

/** {@code rwave detect}: the settled beats of recordings. */
@Command(name = "detect", description = "Find the beats in recordings.",
        footer = {"", "Example:", "  rwave detect mitdb/100 --out 100.beats.csv"})
final class DetectCommand implements Callable<Integer> {
    enum Format { CSV, WFDB }

    @Parameters(paramLabel = "INPUT", arity = "1..*", description =
            "A recording: WFDB, EDF, BDF, WAV or text, perhaps in gzip. - is standard input.")
    private List<Path> inputs = new ArrayList<>();
    @Option(names = "--out", paramLabel = "PATH",
            description = "A file, or a folder that gets NAME.beats.csv for each input. Default: standard output.")
    private @Nullable String out;
    @Option(names = "--format", paramLabel = "csv|wfdb", description = "A beat list (default), or WFDB annotations.")
    private Format format = Format.CSV;
    @Mixin
    private final SignalOptions signal = new SignalOptions();
    @Mixin
    private final EditOptions edits = new EditOptions();

    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        Map<Path, Path> inputOfTarget = out == null || out.equals("-") ? Map.of() : targets(out);
        if (inputOfTarget.isEmpty() && (inputs.size() > 1 || (format == Format.WFDB && out == null))) {
            throw new BadInputException(inputs.size() > 1 ? "Several inputs need a folder for their beats. Give --out."
                    : "WFDB annotations are not text. Give --out.");
        }
        if (inputs.size() > 1 && edits.namesAFile()) {
            throw new BadInputException("--edits is for one input. Several each get the edits that lie beside them.");
        }
        try (Detection detection = new Detection(signal.detection())) {
            if (inputOfTarget.isEmpty()) {
                Output.toStandardOutput(stream -> detect(inputs.get(0), detection, stream));
            }
            // One bad file among many does not cost the user the others.
            int status = 0;
            for (Map.Entry<Path, Path> job : inputOfTarget.entrySet()) {
                try {
                    Output.toFile(job.getKey(), stream -> detect(job.getValue(), detection, stream));
                } catch (BadInputException e) {
                    terminal.note("rwave: " + e.getMessage());
                    status = Main.WRONG_INPUT;
                }
            }
            return status;
        }
    }

    private Map<Path, Path> targets(String path) {
        boolean folder = inputs.size() > 1 || path.endsWith("/") || Files.isDirectory(Path.of(path));
        Map<Path, Path> inputOfTarget = new LinkedHashMap<>();
        for (Path input : inputs) {
            String name = SignalFiles.name(input) + (format == Format.CSV ? ".beats.csv" : ".qrs");
            Path target = folder ? Path.of(path, name) : Path.of(path);
            if (inputs.stream().anyMatch(other -> SignalFiles.isPartOf(target, other))) {
                throw new BadInputException(target + " is part of the input, and would be lost. Give another --out.");
            }
            edits.protect(input, target);
            Path earlier = inputOfTarget.put(target, input);
            if (earlier != null && !SignalFiles.isSame(earlier, input)) {
                throw new BadInputException("%s and %s would both be written to %s. Detect them separately."
                        .formatted(earlier, input, target));
            }
        }
        return inputOfTarget;
    }

    private void detect(Path input, Detection detection, OutputStream stream) throws IOException {
        RecordingInput recording = new RecordingInput(input, signal);
        try (SignalFile file = recording.open(terminal::warn)) {
            Corrections corrections = edits.load(recording, terminal);
            BeatWriter writer = format == Format.CSV ? new BeatListWriter(stream, signal.fused(file))
                    : WfdbRecord.annotationWriter(stream, file);
            Runnable report = corrections.run(recording.name(), file, detection, terminal, beat -> {
                try {
                    writer.write(beat);
                    if (file.progress().isEmpty()) {
                        writer.flush();
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            writer.finish();
            report.run();
        }
    }
}
