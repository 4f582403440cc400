package rwave.inference;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import rwave.signal.BadInputException;

/**
 * The files of a model, as {@code model-convert} writes them, checked against each other. TensorFlow Lite trusts what
 * it is given, so a file that was cut or changed is caught here by its digest, before any native code sees it.
 */
public final class Model {
    /** Opens one of a model's files by its name. */
    @FunctionalInterface
    public interface Source {
        InputStream open(String file) throws IOException;
    }

    private static final String TFLITE = "model.tflite";
    /** A file that only some models have. */
    public static final String EDGE_TPU_TFLITE = "model_edgetpu.tflite";
    private static final String MANIFEST = "manifest.json";
    private static final String GOLDEN_INPUT = "golden-input.bin";
    private static final String GOLDEN_OUTPUT = "golden-output.bin";
    /** The files that a device needs. */
    public static final List<String> FILES = List.of(MANIFEST, TFLITE, GOLDEN_INPUT, GOLDEN_OUTPUT);
    private static final int MAX_TFLITE_MB = 64;
    private static final int MAX_OTHER_MB = 1;

    private final String name;
    private final Source source;
    private final Manifest manifest;
    private final byte[] tflite;
    private final byte[] goldenInput;
    private final ByteBuffer goldenOutput;

    /** {@code name} says in an error where the files are. */
    public Model(String name, Source source) {
        this.name = name;
        this.source = source;
        manifest = Manifest.parse(read(source, MANIFEST, MAX_OTHER_MB), name + "/" + MANIFEST);
        tflite = read(source, TFLITE, MAX_TFLITE_MB);
        if (!sha256(tflite).equalsIgnoreCase(manifest.sha256())) {
            throw new BadInputException(tfliteName()
                    + " is cut short or changed: its SHA-256 is not the one in the manifest. Copy the folder again.");
        }
        goldenInput = read(source, GOLDEN_INPUT, MAX_OTHER_MB);
        goldenOutput = ByteBuffer.wrap(read(source, GOLDEN_OUTPUT, MAX_OTHER_MB)).order(ByteOrder.LITTLE_ENDIAN);
        if (goldenCount() == 0 || goldenInput.length != goldenCount() * manifest.shape().length()) {
            throw new BadInputException("The golden vectors in %s do not fit its window of %d samples."
                    .formatted(name, manifest.shape().length()) + " Copy the folder again.");
        }
    }

    /** The model that ships with rwave. */
    public static Model builtin() {
        return new Model("builtin", builtinFiles());
    }

    /** The files of the model that ships with rwave. */
    public static Source builtinFiles() {
        return file -> {
            InputStream stream = Model.class.getResourceAsStream("builtin/" + file);
            if (stream == null) {
                throw new NoSuchFileException(file);
            }
            return stream;
        };
    }

    /** The model in an output folder of {@code model-convert}. */
    public static Model read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is not a folder. Give the folder that model-convert wrote.");
        }
        return new Model(folder.toString(), file -> Files.newInputStream(folder.resolve(file)));
    }

    /** Whether the model also comes as the Edge TPU compiler rewrote it. */
    public boolean isCompiledForEdgeTpu() {
        try {
            source.open(EDGE_TPU_TFLITE).close();
            return true;
        } catch (IOException absent) {
            return false;
        }
    }

    /** No digest vouches for this file. The trial in another process and the golden vectors do. */
    byte[] edgeTpuTflite() {
        return read(source, EDGE_TPU_TFLITE, MAX_TFLITE_MB);
    }

    String edgeTpuName() {
        return name + "/" + EDGE_TPU_TFLITE;
    }

    /** The names of its files. */
    public List<String> files() {
        return isCompiledForEdgeTpu() ? Stream.concat(FILES.stream(), Stream.of(EDGE_TPU_TFLITE)).toList() : FILES;
    }

    /** Where its files are. */
    public Source source() {
        return source;
    }

    Manifest manifest() {
        return manifest;
    }

    byte[] tflite() {
        return tflite;
    }

    String tfliteName() {
        return name + "/" + TFLITE;
    }

    int goldenCount() {
        return goldenOutput.capacity() / Float.BYTES;
    }

    byte[] goldenWindow(int index) {
        int length = manifest.shape().length();
        return Arrays.copyOfRange(goldenInput, index * length, (index + 1) * length);
    }

    double goldenProbability(int index) {
        return goldenOutput.getFloat(index * Float.BYTES);
    }

    private byte[] read(Source source, String file, int limitMb) {
        try (InputStream stream = source.open(file)) {
            byte[] bytes = stream.readNBytes((limitMb << 20) + 1);
            if (bytes.length > limitMb << 20) {
                throw new BadInputException("%s/%s is past the limit of %d MB.".formatted(name, file, limitMb));
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException("%s/%s is missing. Give the whole folder that model-convert wrote."
                    .formatted(name, file), e);
        } catch (IOException e) {
            throw new BadInputException("Cannot read %s/%s (%s).".formatted(name, file, e), e);
        }
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java has no SHA-256.", e);
        }
    }
}
