# shellcheck shell=bash
# The WebGPU accelerator on Mesa's software Vulkan driver. Debian 12's own Mesa is too old for it.
# shellcheck source=packaging/checks/common.sh
. "${root:?}/packaging/checks/common.sh"
need python3-venv libvulkan1

unpack_debian "$work/mesa" amd64 bookworm-backports mesa-vulkan-drivers
if [ ! -e "$work/litert/ai_edge_litert/libLiteRt.so" ]; then
  python3 -m venv "$work/pip"
  "$work/pip/bin/pip" install --quiet --no-deps --target "$work/litert" ai-edge-litert==2.4.1
fi

export LD_LIBRARY_PATH=$work/litert/ai_edge_litert:$work/mesa/usr/lib/x86_64-linux-gnu XDG_CACHE_HOME=$work/cache
VK_ICD_FILENAMES=$(echo "$work"/mesa/usr/share/vulkan/icd.d/lvp_icd*.json)
export VK_ICD_FILENAMES
rwave=$work/amd64/usr/bin/rwave

"$rwave" detect "${record:?}" --accelerator webgpu >"$work/webgpu.csv" 2>"$work/webgpu.log"
if grep 'The accelerator' "$work/webgpu.log"; then
  fail "the model did not stay on WebGPU"
fi
same_beats "WebGPU on software Vulkan" "$work/webgpu.csv"
"$rwave" doctor | grep -E 'accelerator' || fail "doctor failed with WebGPU present"

VK_ICD_FILENAMES=/nonexistent "$rwave" detect "$record" --accelerator webgpu >"$work/webgpu.csv" 2>"$work/webgpu.log"
grep -q 'rwave uses xnnpack.*no Vulkan driver' "$work/webgpu.log" || fail "no warning without a Vulkan driver"
same_beats "WebGPU with no driver, on the processor" "$work/webgpu.csv"
