package io.saddlestream.format.file.container;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** HDF5, which NetCDF-4 and MATLAB 7.3 are too. A compound's members are arrays of their own. */
public final class Hdf5Archive implements Archive {
  private static final int MOST_NODES = 100_000;

  /** A dataset, or one member of its records. */
  private record Place(Dataset dataset, @Nullable String member) {}

  private final boolean matlab;
  private final Map<String, Place> places = new HashMap<>();
  private final Map<String, int[]> shapes = new LinkedHashMap<>();

  /** Links are not followed, since they may lead to other files. */
  public Hdf5Archive(HdfFile file, boolean matlab) {
    this.matlab = matlab;
    var visited = new HashSet<Long>();
    var groups = new ArrayDeque<Group>(List.of(file));
    while (!groups.isEmpty() && visited.size() < MOST_NODES) {
      for (Node node : groups.remove()) {
        if (node.isLink() || node.getName().startsWith("#") || !visited.add(node.getAddress())) {
          continue;
        }
        if (node instanceof Group group) {
          groups.add(group);
        } else if (node instanceof Dataset dataset && !dataset.isEmpty()) {
          add(dataset);
        }
      }
    }
  }

  private void add(Dataset dataset) {
    String name = dataset.getPath().substring(1);
    Attribute type = dataset.getAttribute("MATLAB_class");
    if (dataset.getDataType() instanceof CompoundDataType compound) {
      List<String> members =
          compound.getMembers().stream()
              .filter(member -> isNumeric(member.getDataType().getJavaType()))
              .map(member -> member.getName())
              .toList();
      // This is how h5py and MATLAB store complex numbers.
      if (!members.equals(List.of("r", "i")) && !members.equals(List.of("real", "imag"))) {
        members.forEach(member -> add(name + "/" + member, new Place(dataset, member)));
      }
    } else if (isNumeric(dataset.getJavaType())
        && (type == null || !"char".equals(type.getData()))) {
      add(name, new Place(dataset, null));
    }
  }

  private void add(String name, Place place) {
    int[] sides = place.dataset.getDimensions();
    places.put(name, place);
    shapes.put(
        name,
        matlab
            ? IntStream.range(0, sides.length).map(i -> sides[sides.length - 1 - i]).toArray()
            : sides);
  }

  private static boolean isNumeric(Class<?> type) {
    return (type.isPrimitive() && type != boolean.class) || Number.class.isAssignableFrom(type);
  }

  @Override
  public Map<String, int[]> shapes() {
    return shapes;
  }

  @Override
  public NumericArray read(String name) {
    Place place = Objects.requireNonNull(places.get(name));
    Dataset dataset = place.dataset;
    Object data =
        place.member == null
            ? dataset.getDataFlat()
            : ((Map<?, ?>) dataset.getData()).get(place.member);
    double[] values = doubles(Objects.requireNonNull(data));
    // The attributes of the Climate and Forecast conventions.
    double fill = attribute(dataset, "_FillValue", Double.NaN);
    double scale = attribute(dataset, "scale_factor", 1);
    double offset = attribute(dataset, "add_offset", 0);
    Arrays.setAll(values, i -> values[i] == fill ? Double.NaN : scale * values[i] + offset);
    int[] shape = Objects.requireNonNull(shapes.get(name));
    return matlab ? NumericArray.ofColumnMajor(shape, values) : new NumericArray(shape, values);
  }

  private static double attribute(Dataset dataset, String name, double otherwise) {
    Attribute attribute = dataset.getAttribute(name);
    return attribute == null || attribute.getSize() != 1 || !isNumeric(attribute.getJavaType())
        ? otherwise
        : doubles(attribute.getData())[0];
  }

  /** The numbers that jhdf gives as a scalar or as nested arrays of any numeric type, in order. */
  public static double[] doubles(Object data) {
    if (data instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (data instanceof double[] values) {
      return values;
    }
    if (data instanceof Object[] nested) {
      return Arrays.stream(nested).flatMapToDouble(each -> Arrays.stream(doubles(each))).toArray();
    }
    double[] values = new double[Array.getLength(data)];
    if (data instanceof float[] floats) {
      Arrays.setAll(values, i -> floats[i]);
    } else if (data instanceof int[] ints) {
      Arrays.setAll(values, i -> ints[i]);
    } else {
      Arrays.setAll(values, i -> Array.getDouble(data, i));
    }
    return values;
  }
}
