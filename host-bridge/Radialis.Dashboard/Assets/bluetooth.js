"use strict";

// Carries packets between the device and the bridge, which alone knows what they mean.
async function relayBluetooth({ service, commands, replies }) {
  if (!navigator.bluetooth) {
    throw new Error("This browser has no Web Bluetooth. Open this page in Chrome or Edge.");
  }

  const device = await navigator.bluetooth.requestDevice({ filters: [{ services: [service] }] });
  try {
    const ours = await (await device.gatt.connect()).getPrimaryService(service);
    const writable = await ours.getCharacteristic(commands);
    const notifying = await ours.getCharacteristic(replies);

    // A packet too short to mean anything, which makes the system pair.
    await writable.writeValueWithResponse(Uint8Array.of(0));
    await notifying.startNotifications();
    const socket = Object.assign(new WebSocket(`ws://${location.host}/api/device/bluetooth`), { binaryType: "arraybuffer" });
    const ended = new AbortController();
    notifying.addEventListener("characteristicvaluechanged", ({ target }) => socket.readyState === WebSocket.OPEN && socket.send(target.value), { signal: ended.signal });
    device.addEventListener("gattserverdisconnected", () => socket.close(), { signal: ended.signal });

    // Web Bluetooth takes one operation at a time.
    let writing = Promise.resolve();
    socket.onmessage = ({ data }) => writing = writing.then(() => writable.writeValueWithResponse(data)).catch(() => socket.close());
    socket.onclose = () => {
      ended.abort();
      device.gatt.disconnect();
    };
  } catch (error) {
    device.gatt.disconnect();
    throw new Error(`The device could not be used (${error.message}). Bring it near and try again. If it was paired before, remove it in the system's Bluetooth settings first.`);
  }
}
