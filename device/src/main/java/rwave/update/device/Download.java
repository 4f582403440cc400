package rwave.update.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import rwave.store.PrivateFiles;
import rwave.update.bundle.Refusal;
import rwave.update.bundle.Seal;
import rwave.update.protocol.Chunks;

/**
 * A bundle on its way to disk. The file is named for the bundle's digest, and its length is all that needs
 * remembering, so it goes on where it left off after a lost connection, a restart or a second order for the same.
 */
final class Download {
    private final Path file;
    private final long bundleBytes;
    private int next;

    /** Drops whatever is left of other bundles. */
    Download(Path folder, Seal seal) throws IOException {
        PrivateFiles.makeFolder(folder);
        file = folder.resolve(seal.version() + "-" + seal.sha256());
        bundleBytes = seal.bundleBytes();
        for (Path other : PrivateFiles.list(folder)) {
            if (!other.equals(file)) {
                Files.delete(other);
            }
        }
        long had = Files.exists(file) ? Files.size(file) : 0;
        // A power cut can leave the last chunk at its full length without its content.
        next = (int) Math.max(0, Math.min(Chunks.count(had), Chunks.count(bundleBytes)) - 1L);
    }

    Path file() {
        return file;
    }

    /** The index of the chunk that it needs. */
    int next() {
        return next;
    }

    boolean isWhole() {
        return next == Chunks.count(bundleBytes);
    }

    void add(byte[] chunk) throws IOException, Refusal {
        long position = (long) next * Chunks.BYTES;
        if (chunk.length != Math.min(Chunks.BYTES, bundleBytes - position)) {
            throw new Refusal(Refusal.Code.DAMAGED, "The bundle is damaged: chunk " + next + " has the wrong length.");
        }
        try (FileChannel channel = PrivateFiles.open(file)) {
            PrivateFiles.write(channel, ByteBuffer.wrap(chunk), position);
            channel.force(false);
        }
        next++;
    }
}
