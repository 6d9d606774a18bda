package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores Unspeck's own records, with the lists, enums, numbers and text in them. It is delta coding: a value that equals
 * the one in the same place of the element before takes one byte, since most of a frame's measurements are those of the
 * frame before. Java's serialization would store them all, and they would outweigh the video of a small picture.
 */
final class RecordCodec {
    private static final String OWN_CLASSES = "io.unspeck.";

    private enum Tag {
        UNCHANGED,
        NULL,
        BOOLEAN,
        INT,
        LONG,
        FLOAT,
        DOUBLE,
        TEXT,
        BYTES,
        INTS,
        ENUM,
        LIST,
        RECORD,
        RECORD_OF_THE_SAME_CLASS
    }

    private static final List<Tag> TAGS = List.of(Tag.values());

    private record RecordShape(List<Method> accessors, Constructor<?> constructor) {}

    private static final ClassValue<RecordShape> LAYOUTS = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
            RecordComponent[] components = type.getRecordComponents();
            try {
                RecordShape layout = new RecordShape(
                        Stream.of(components).map(RecordComponent::getAccessor).toList(),
                        type.getDeclaredConstructor(Stream.of(components)
                                .map(RecordComponent::getType)
                                .toArray(Class<?>[]::new)));
                layout.accessors.forEach(accessor -> accessor.setAccessible(true));
                layout.constructor.setAccessible(true);
                return layout;
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private RecordCodec() {}

    /** @param before the value to code against; the reader must be given the same */
    static void write(DataOutputStream out, @Nullable Object value, @Nullable Object before) throws IOException {
        if (value == null) {
            tag(out, Tag.NULL);
        } else if (value.equals(before)) {
            tag(out, Tag.UNCHANGED);
        } else if (value instanceof Boolean truth) {
            tag(out, Tag.BOOLEAN).writeBoolean(truth);
        } else if (value instanceof Integer number) {
            tag(out, Tag.INT).writeInt(number);
        } else if (value instanceof Long number) {
            tag(out, Tag.LONG).writeLong(number);
        } else if (value instanceof Float number) {
            tag(out, Tag.FLOAT).writeFloat(number);
        } else if (value instanceof Double number) {
            tag(out, Tag.DOUBLE).writeDouble(number);
        } else if (value instanceof String text) {
            writeBytes(tag(out, Tag.TEXT), text.getBytes(UTF_8));
        } else if (value instanceof byte[] bytes) {
            writeBytes(tag(out, Tag.BYTES), bytes);
        } else if (value instanceof int[] numbers) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * numbers.length);
            bytes.asIntBuffer().put(numbers);
            writeBytes(tag(out, Tag.INTS), bytes.array());
        } else if (value instanceof Enum<?> constant) {
            tag(out, Tag.ENUM).writeUTF(constant.getDeclaringClass().getName());
            out.writeUTF(constant.name());
        } else if (value instanceof List<?> list) {
            tag(out, Tag.LIST).writeInt(list.size());
            for (int i = 0; i < list.size(); i++) {
                write(out, list.get(i), modelFor(i, list, before));
            }
        } else if (value instanceof Record) {
            writeRecord(out, value, before);
        } else {
            throw new IllegalArgumentException("a part cannot store a " + value.getClass());
        }
    }

    private static DataOutputStream tag(DataOutputStream out, Tag tag) throws IOException {
        out.writeByte(TAGS.indexOf(tag));
        return out;
    }

    private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** An element is coded against the one in its place in the earlier list, or else against its neighbour. */
    private static @Nullable Object modelFor(int index, List<?> list, @Nullable Object before) {
        if (before instanceof List<?> earlier && index < earlier.size()) {
            return earlier.get(index);
        }
        return index > 0 ? list.get(index - 1) : null;
    }

    private static void writeRecord(DataOutputStream out, Object record, @Nullable Object before) throws IOException {
        Object model = record.getClass().isInstance(before) ? before : null;
        if (model == null) {
            tag(out, Tag.RECORD).writeUTF(record.getClass().getName());
        } else {
            tag(out, Tag.RECORD_OF_THE_SAME_CLASS);
        }
        for (Method accessor : LAYOUTS.get(record.getClass()).accessors) {
            write(out, component(accessor, record), component(accessor, model));
        }
    }

    static @Nullable Object component(Method accessor, @Nullable Object record) {
        try {
            return record == null ? null : accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Throws an IOException for any bytes that are not such a value. */
    static <T> T read(DataInputStream in, Class<T> type, @Nullable T before) throws IOException {
        try {
            Object value = readValue(in, before);
            if (value == null || !type.isInstance(value)) {
                throw new IOException("it holds no " + type.getSimpleName());
            }
            return type.cast(value);
        } catch (ReflectiveOperationException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new IOException("it is garbled", e);
        }
    }

    private static @Nullable Object readValue(DataInputStream in, @Nullable Object before)
            throws IOException, ReflectiveOperationException {
        return switch (TAGS.get(in.readByte())) {
            case UNCHANGED -> before;
            case NULL -> null;
            case BOOLEAN -> in.readBoolean();
            case INT -> in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> in.readFloat();
            case DOUBLE -> in.readDouble();
            case TEXT -> new String(readBytes(in), UTF_8);
            case BYTES -> readBytes(in);
            case INTS -> {
                ByteBuffer bytes = ByteBuffer.wrap(readBytes(in));
                int[] numbers = new int[bytes.capacity() / Integer.BYTES];
                bytes.asIntBuffer().get(numbers);
                yield numbers;
            }
            case ENUM -> constantOf(ownClass(in.readUTF(), Enum.class), in.readUTF());
            case LIST -> {
                List<@Nullable Object> list = new ArrayList<>();
                for (int i = 0, size = in.readInt(); i < size; i++) {
                    list.add(readValue(in, modelFor(i, list, before)));
                }
                yield list;
            }
            case RECORD -> readRecord(in, ownClass(in.readUTF(), Record.class), null);
            case RECORD_OF_THE_SAME_CLASS ->
                before instanceof Record ? readRecord(in, before.getClass(), before) : null;
        };
    }

    private static Object constantOf(Class<?> type, String name) throws IOException {
        return Stream.of(type.getEnumConstants())
                .filter(constant -> ((Enum<?>) constant).name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IOException(type.getSimpleName() + " has no " + name));
    }

    private static byte[] readBytes(DataInputStream in) throws IOException {
        return in.readNBytes(in.readInt());
    }

    private static Class<?> ownClass(String name, Class<?> kind) throws ClassNotFoundException {
        Class<?> type = name.startsWith(OWN_CLASSES)
                ? Class.forName(name, false, RecordCodec.class.getClassLoader())
                : Object.class;
        if (!kind.equals(type.getSuperclass())) {
            throw new ClassNotFoundException(name);
        }
        return type;
    }

    private static Object readRecord(DataInputStream in, Class<?> type, @Nullable Object model)
            throws IOException, ReflectiveOperationException {
        RecordShape layout = LAYOUTS.get(type);
        List<@Nullable Object> values = new ArrayList<>();
        for (Method accessor : layout.accessors) {
            values.add(readValue(in, component(accessor, model)));
        }
        return layout.constructor.newInstance(values.toArray());
    }
}
