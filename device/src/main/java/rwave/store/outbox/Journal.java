package rwave.store.outbox;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import rwave.format.FileProblems;
import rwave.store.PrivateFiles;

/**
 * A queue of messages in files that only grow. An entry can be read once it has been synced, and a file is deleted
 * once all its entries have been released. The cursor that says how far that has come is never synced: after a power
 * cut an old one only makes some messages come twice. One thread uses it.
 */
final class Journal {
    /** About three hours of beats. Opening the journal reads one file, and the cap drops one at a time. */
    private static final long LARGEST_FILE_BYTES = 2 << 20;
    private static final int FEWEST_FILES = 8;
    private static final int CURSOR_BYTES = 64;

    private final Path folder;
    private final long capBytes;
    private final Losses losses;
    private final NavigableMap<Long, JournalFile> files = new TreeMap<>();
    /** Each is the index after the last entry that has reached that stage. */
    private long written;
    private long synced;
    private long read;
    private long released;
    private @Nullable JournalFile reading;
    private @Nullable EntryReader reader;

    Journal(Path folder, long capBytes, Losses losses) throws IOException {
        this.folder = folder;
        this.capBytes = capBytes;
        this.losses = losses;
        for (Path path : PrivateFiles.list(folder)) {
            JournalFile.existing(path).ifPresent(file -> files.put(file.firstIndex(), file));
        }
        released = Math.max(readCursor(), files.isEmpty() ? 0 : files.firstKey());
        synced = Math.max(released, files.isEmpty() ? 0 : files.lastEntry().getValue().endIndex());
        Optional.ofNullable(files.remove(synced)).ifPresent(JournalFile::delete);
        written = synced;
        read = released;
    }

    /** The entries that have been synced and not released. */
    long size() {
        return synced - released;
    }

    long bytes() {
        return files.values().stream().mapToLong(JournalFile::writtenBytes).sum();
    }

    /** The index after that of the last entry read. */
    long readIndex() {
        return read;
    }

    /** Whether the file that is being written is long enough, so that the next sync will end it. */
    boolean isFileFull() {
        return openFile().filter(file -> file.writtenBytes() >= Math.min(LARGEST_FILE_BYTES, capBytes / FEWEST_FILES))
                .isPresent();
    }

    /** Makes the messages safe from a kill. If this fails, all that was appended since the last sync is gone. */
    void append(List<Message> messages) throws IOException {
        try {
            if (openFile().isEmpty()) {
                files.put(written, JournalFile.create(folder, written));
            }
            openFile().orElseThrow().append(written, messages);
            written += messages.size();
        } catch (IOException e) {
            abandonUnsynced();
            throw e;
        }
    }

    /** Makes them safe from a power cut. If this fails, all that was appended since the last sync is gone. */
    void sync() throws IOException {
        if (written > synced) {
            JournalFile file = openFile().orElseThrow();
            try {
                file.sync();
            } catch (IOException e) {
                abandonUnsynced();
                throw e;
            }
            synced = written;
            if (isFileFull()) {
                file.seal();
            }
        }
    }

    /** The oldest entry that has not been read yet. */
    Optional<Entry> next() {
        long from = read;
        Optional<Entry> entry = Optional.empty();
        while (entry.isEmpty() && read < synced) {
            entry = nextInFile();
        }
        long damaged = read - from - (entry.isPresent() ? 1 : 0);
        if (damaged > 0) {
            losses.report(Losses.Cause.DAMAGED, damaged);
        }
        return entry;
    }

    /** Forgets the entries before this index. */
    void release(long index) {
        if (index > released) {
            released = index;
            read = Math.max(read, index);
            writeCursor();
        }
        while (!files.isEmpty() && !oldest().isOpen() && endOf(oldest()) <= released) {
            remove(oldest()).delete();
        }
    }

    /** Drops the oldest files while the journal is past its cap. Returns the index of the oldest entry that is left. */
    long enforceCap() {
        while (files.size() > 1 && bytes() > capBytes) {
            JournalFile file = oldest();
            long unreadable = Math.max(0, endOf(file) - released);
            try (EntryReader entries = file.read()) {
                for (Optional<Entry> entry = entries.next(file.syncedBytes()); entry.isPresent();
                        entry = entries.next(file.syncedBytes())) {
                    if (entry.get().index() >= released && entry.get().index() < endOf(file)) {
                        losses.dropped(entry.get().message());
                        unreadable--;
                    }
                }
            } catch (IOException e) {
                Logger.debug(e, "{} is dropped unread.", file);
            }
            losses.report(Losses.Cause.OUTBOX_FULL, unreadable);
            release(endOf(file));
        }
        return released;
    }

    /** Leaves no message on disk that the broker has. Call {@link #sync} first. */
    void close() {
        abandonUnsynced();
        release(released);
        closeReader();
    }

    /** Reads on in the file that should have the next entry. At its end, moves {@code read} to the next file. */
    private Optional<Entry> nextInFile() {
        Map.Entry<Long, JournalFile> holder = files.floorEntry(read);
        long end = Optional.ofNullable(files.higherKey(read)).orElse(synced);
        if (holder != null) {
            JournalFile file = holder.getValue();
            try {
                EntryReader entries = readerOf(file);
                for (Optional<Entry> entry = entries.next(file.syncedBytes()); entry.isPresent();
                        entry = entries.next(file.syncedBytes())) {
                    if (entry.get().index() >= read && entry.get().index() < end) {
                        read = entry.get().index() + 1;
                        return entry;
                    }
                }
            } catch (IOException e) {
                Logger.error("Cannot read {}: {}. It is set aside.", file, FileProblems.reason(e));
                if (file.isOpen()) {
                    resync(file);
                    end = synced;
                }
                remove(file).setAside();
            }
        }
        read = end;
        return Optional.empty();
    }

    /** What was written to a file that turns out to be unreadable is lost with it, and must count as that. */
    private void resync(JournalFile file) {
        file.seal();
        synced = written;
    }

    private EntryReader readerOf(JournalFile file) throws IOException {
        if (reader == null || !file.equals(reading)) {
            closeReader();
            reader = file.read();
            reading = file;
        }
        return reader;
    }

    private void closeReader() {
        try {
            if (reader != null) {
                reader.close();
            }
        } catch (IOException e) {
            Logger.debug(e, "{} was only read.", reading);
        }
        reader = null;
        reading = null;
    }

    private JournalFile remove(JournalFile file) {
        if (file.equals(reading)) {
            closeReader();
        }
        files.remove(file.firstIndex());
        return file;
    }

    private void abandonUnsynced() {
        written = synced;
        openFile().ifPresent(file -> {
            file.seal();
            if (file.syncedBytes() == 0) {
                remove(file).delete();
            }
        });
    }

    private Optional<JournalFile> openFile() {
        return Optional.ofNullable(files.lastEntry()).map(Map.Entry::getValue).filter(JournalFile::isOpen);
    }

    private JournalFile oldest() {
        return files.firstEntry().getValue();
    }

    private long endOf(JournalFile file) {
        return Optional.ofNullable(files.higherKey(file.firstIndex())).orElse(synced);
    }

    private long readCursor() {
        try (InputStream file = Files.newInputStream(folder.resolve("cursor"))) {
            return new String(file.readNBytes(CURSOR_BYTES), StandardCharsets.UTF_8).lines().findFirst()
                    .flatMap(Entry::verified).map(Long::parseLong).orElse(0L);
        } catch (IOException absent) {
            return 0;
        }
    }

    private void writeCursor() {
        try {
            PrivateFiles.overwrite(folder.resolve("cursor"), Entry.checked(Long.toString(released)));
        } catch (IOException e) {
            Logger.debug(e, "The cursor stays behind, so some messages may come twice after a restart.");
        }
    }
}
